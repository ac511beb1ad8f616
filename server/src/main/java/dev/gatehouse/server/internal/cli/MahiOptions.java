package dev.gatehouse.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.server.internal.serve.GatehouseServer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options of {@code serve} for the listener that Mahi's clients need. */
final class MahiOptions {
  @Option(
      names = "--mahi-port",
      paramLabel = "PORT",
      description = "Also serve Mahi's routes on this port, to anyone who can reach it.")
  @Nullable Integer port;

  @Option(
      names = "--mahi-host",
      paramLabel = "HOST",
      description = "The address of that port, whatever --host is (default: 127.0.0.1).")
  @Nullable String host;

  void check(CommandLine command) {
    if (port != null && (port < 0 || port > 0xFFFF)) {
      throw new ParameterException(command, "--mahi-port must be from 0 to 65535");
    }
    if (host != null && (port == null || host.isBlank())) {
      throw new ParameterException(command, "--mahi-host needs --mahi-port, and must not be empty");
    }
  }

  /** Starts the listener if it was asked for, and returns what to tell the operator. */
  Optional<String> startBeside(GatehouseServer server) {
    return Optional.ofNullable(port)
        .map(given -> server.serveMahi(requireNonNullElse(host, "127.0.0.1"), given))
        .map(url -> "Mahi's routes are at " + url + " and ask for no credentials.");
  }
}
