package dev.gatehouse.server.internal.cli.common;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.config.TextFile;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that takes an AWS policy. */
public final class PolicyFile {
  @Option(names = "--policy-file", paramLabel = "FILE", description = "A policy in AWS's JSON.")
  @Nullable Path file;

  public boolean isGiven() {
    return file != null;
  }

  /** Adds the policy, if there is one. It is parsed here, so that an error names the file. */
  public ObjectNode addTo(ObjectNode body, String field) {
    try {
      return file == null ? body : body.set(field, AwsPolicy.parse(TextFile.read(file)).toJson());
    } catch (IllegalArgumentException e) {
      throw new CommandException("The policy in " + file + " is refused: " + e.getMessage() + ".");
    }
  }
}
