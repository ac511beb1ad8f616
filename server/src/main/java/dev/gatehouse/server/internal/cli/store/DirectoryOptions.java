package dev.gatehouse.server.internal.cli.store;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.ldap.internal.source.AdminGroups;
import dev.gatehouse.ldap.internal.source.DirectorySource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say what to read from an ordinary LDAP directory. */
final class DirectoryOptions {
  @Spec CommandSpec own;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--account",
      paramLabel = "NAME",
      description = "The account to create for the people.")
  @Nullable String account;

  @Option(
      names = "--base",
      paramLabel = "DN",
      converter = LdapOptions.ToDn.class,
      description = "Where the people are.")
  @Nullable String base;

  @Option(
      names = "--group-base",
      paramLabel = "DN",
      converter = LdapOptions.ToDn.class,
      description = "Where the groups are (default: the same).")
  @Nullable String groupBase;

  @Option(
      names = "--user-filter",
      paramLabel = "FILTER",
      converter = LdapOptions.ToFilter.class,
      description = "Which entries are people (default: inetOrgPerson's).")
  String people = "(objectClass=inetOrgPerson)";

  @Option(
      names = "--group-filter",
      paramLabel = "FILTER",
      converter = LdapOptions.ToFilter.class,
      description = "Which entries are groups (default: groupOfNames's).")
  String groups = "(objectClass=groupOfNames)";

  @Option(
      names = "--name-attribute",
      paramLabel = "NAME",
      description = "What holds a user's name (default: uid).")
  String nameAttribute = "uid";

  @Option(
      names = "--admin-group",
      paramLabel = "DN",
      converter = LdapOptions.ToDn.class,
      description = "The group whose members are the account's admins.")
  @Nullable String admins;

  @Option(
      names = "--page-size",
      paramLabel = "N",
      description = "Entries in a page (default: 500).")
  int pageSize = 500;

  @Option(
      names = "--passwords",
      description = "Let the users log in with their directory passwords.")
  boolean passwords;

  boolean anyGiven() {
    return own.options().stream()
        .anyMatch(
            option ->
                command.commandLine().getParseResult().hasMatchedOption(option.longestName()));
  }

  DirectorySource source(
      LdapOptions ldap, @Nullable String resellerAdmins, boolean allowMassDeletion) {
    if (account == null || base == null) {
      throw new ParameterException(command.commandLine(), "Give --account and --base, or --ufds");
    }
    // A page size of 0 asks the server to drop the search, which looks like an empty result.
    if (pageSize < 1) {
      throw new ParameterException(command.commandLine(), "--page-size must be 1 or more");
    }
    if (passwords && ldap.noTls) {
      throw new ParameterException(
          command.commandLine(), "--passwords needs TLS, so drop --no-tls");
    }
    return new DirectorySource(
        account,
        new DirectorySource.Query(
            base, people, requireNonNullElse(groupBase, base), groups, nameAttribute, pageSize),
        new AdminGroups(admins, resellerAdmins),
        allowMassDeletion,
        passwords ? ldap.forPasswords() : null);
  }
}
