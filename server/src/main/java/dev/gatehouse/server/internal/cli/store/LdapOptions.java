package dev.gatehouse.server.internal.cli.store;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.TextFile;
import dev.gatehouse.ldap.internal.client.BindServer;
import dev.gatehouse.ldap.internal.client.LdapServer;
import dev.gatehouse.ldap.internal.client.LdapSyntax;
import dev.gatehouse.server.internal.cli.common.CommandException;
import dev.gatehouse.server.internal.cli.common.Terminal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The options that say how to reach an LDAP server. The password is never among them. */
final class LdapOptions {
  private static final String PASSWORD_VARIABLE = Config.LDAP_PASSWORD_VARIABLE;
  private static final int MAX_TIMEOUT_SECONDS = 3600;

  @Parameters(
      paramLabel = "URL",
      description = "ldaps://HOST[:PORT], or ldap://HOST[:PORT] for StartTLS.")
  String url;

  @Option(
      names = "--bind-dn",
      paramLabel = "DN",
      converter = ToBindName.class,
      description = "Whom to bind as: a DN, user@domain or DOMAIN\\user (default: nobody).")
  @Nullable String bindDn;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description =
          "Holds the bind password (default: " + PASSWORD_VARIABLE + ", or else a prompt).")
  @Nullable Path passwordFile;

  @Option(names = "--password-stdin", description = "Read the bind password from standard input.")
  boolean passwordFromInput;

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      description = "The certificates to trust, in PEM (default: the JVM's).")
  @Nullable Path caFile;

  @Option(names = "--no-tls", description = "Send everything unencrypted, and trust any server.")
  boolean noTls;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long to wait for each answer (default: 30s).")
  Duration timeout = Duration.ofSeconds(30);

  /** Throws {@link IllegalArgumentException} with a clause. */
  LdapServer server(Map<String, String> environment, Terminal terminal) {
    require(
        !timeout.isZero() && timeout.toSeconds() <= MAX_TIMEOUT_SECONDS,
        "--timeout must be from 1 to 3600 seconds");
    require(!noTls || caFile == null, "--ca-file has no use with --no-tls");
    require(bindDn != null || passwordFile == null, "--password-file needs --bind-dn");
    require(
        !passwordFromInput || (bindDn != null && passwordFile == null),
        "--password-stdin needs --bind-dn, and no --password-file");
    return new LdapServer(
        url,
        noTls ? null : LdapServer.tls(caFile),
        bindDn == null ? null : new LdapServer.Login(bindDn, password(environment, terminal)),
        timeout);
  }

  BindServer forPasswords() {
    try {
      return new BindServer(url, caFile == null ? null : TextFile.read(caFile), timeout);
    } catch (IllegalArgumentException e) {
      throw new CommandException("Replication failed: " + e.getMessage());
    }
  }

  private String password(Map<String, String> environment, Terminal terminal) {
    if (passwordFromInput) {
      return terminal.readPassword();
    }
    if (passwordFile != null) {
      // Spaces on the password's own line may be part of it.
      return TextFile.read(passwordFile)
          .lines()
          .filter(line -> !line.isBlank())
          .collect(Collectors.joining("\n"));
    }
    return Optional.ofNullable(environment.get(PASSWORD_VARIABLE))
        .or(() -> terminal.askPassword("Password of " + bindDn + ": "))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--bind-dn needs --password-file or "
                        + PASSWORD_VARIABLE
                        + ", or else --password-stdin or a terminal"));
  }

  /** Active Directory also takes its two kinds of logon name in a simple bind. */
  static final class ToBindName implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      boolean valid =
          LdapSyntax.dn(text).isPresent() || text.matches("[^@\\\\=]+[@\\\\][^@\\\\=]+");
      return checked(
          text,
          valid,
          "a DN, such as cn=reader,dc=example,dc=com, nor user@domain or DOMAIN\\user");
    }
  }

  static final class ToDn implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      return checked(
          text, LdapSyntax.dn(text).isPresent(), "a DN, such as ou=people,dc=example,dc=com");
    }
  }

  static final class ToFilter implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      return checked(
          text, LdapSyntax.filter(text).isPresent(), "a filter, such as (objectClass=person)");
    }
  }

  private static String checked(String text, boolean valid, String expected) {
    if (!valid) {
      throw new TypeConversionException("it is not " + expected);
    }
    return text;
  }
}
