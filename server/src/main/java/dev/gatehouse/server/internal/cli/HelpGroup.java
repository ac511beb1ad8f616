package dev.gatehouse.server.internal.cli;

import dev.gatehouse.server.internal.cli.admin.AccountCommands;
import dev.gatehouse.server.internal.cli.admin.AppPasswordCommands;
import dev.gatehouse.server.internal.cli.admin.ExplainCommand;
import dev.gatehouse.server.internal.cli.admin.KeyCommands;
import dev.gatehouse.server.internal.cli.admin.ListCommand;
import dev.gatehouse.server.internal.cli.admin.ProviderCommands;
import dev.gatehouse.server.internal.cli.admin.RoleCommands;
import dev.gatehouse.server.internal.cli.admin.RoleMemberCommands;
import dev.gatehouse.server.internal.cli.admin.ShareFolderCommand;
import dev.gatehouse.server.internal.cli.admin.TokenCommands;
import dev.gatehouse.server.internal.cli.admin.UpgradeCommand;
import dev.gatehouse.server.internal.cli.admin.onboarding.ExportUsersCommand;
import dev.gatehouse.server.internal.cli.admin.onboarding.ImportUsersCommand;
import dev.gatehouse.server.internal.cli.admin.onboarding.PasswordCommands;
import dev.gatehouse.server.internal.cli.people.ActivityCommand;
import dev.gatehouse.server.internal.cli.people.GroupCommands;
import dev.gatehouse.server.internal.cli.people.SecondFactorCommands;
import dev.gatehouse.server.internal.cli.people.SessionCommands;
import dev.gatehouse.server.internal.cli.people.SuspensionCommands;
import dev.gatehouse.server.internal.cli.store.CheckCommand;
import dev.gatehouse.server.internal.cli.store.ExportCommand;
import dev.gatehouse.server.internal.cli.store.ImportCommand;
import dev.gatehouse.server.internal.cli.store.ReplicateCommand;
import dev.gatehouse.server.internal.cli.store.ServeCommand;
import java.util.List;

/**
 * A heading of {@code gatehouse help}, with its commands. A command exists by being listed here.
 * {@code add-user} and {@code add-access-key} are short models for a new one.
 */
record HelpGroup(String heading, List<Class<?>> commands) {
  static final List<HelpGroup> ALL =
      List.of(
          of(
              "The server",
              ServeCommand.class,
              AccountCommands.Prep.class,
              TokenCommands.RotateKey.class,
              TokenCommands.CleanupTokens.class),
          of(
              "Accounts and users",
              ListCommand.class,
              AccountCommands.AddAccount.class,
              AccountCommands.AddUser.class,
              PasswordCommands.Invite.class,
              PasswordCommands.SetPassword.class,
              ImportUsersCommand.class,
              ExportUsersCommand.class,
              AccountCommands.SetAccountService.class,
              SuspensionCommands.Suspend.class,
              SuspensionCommands.Resume.class,
              SuspensionCommands.ShowStatus.class,
              AccountCommands.DeleteUser.class,
              AccountCommands.DeleteAccount.class),
          of(
              "Credentials",
              AppPasswordCommands.Add.class,
              AppPasswordCommands.ListAll.class,
              AppPasswordCommands.Delete.class,
              KeyCommands.AddAccessKey.class,
              KeyCommands.ListAccessKeys.class,
              KeyCommands.SetAccessKey.class,
              KeyCommands.DeleteAccessKey.class,
              KeyCommands.AddSshKey.class,
              KeyCommands.ListSshKeys.class,
              KeyCommands.DeleteSshKey.class,
              TokenCommands.MintMacaroon.class),
          of(
              "Second factors",
              SecondFactorCommands.Add.class,
              SecondFactorCommands.Show.class,
              SecondFactorCommands.Require.class,
              SecondFactorCommands.Reset.class),
          of(
              "Sessions and activity",
              SessionCommands.ListSessions.class,
              SessionCommands.EndSession.class,
              SessionCommands.ListLogins.class,
              TokenCommands.LogOut.class,
              ActivityCommand.class),
          of(
              "Groups, roles and access",
              GroupCommands.AddToGroup.class,
              GroupCommands.RemoveFromGroup.class,
              GroupCommands.ListGroups.class,
              GroupCommands.DeleteGroup.class,
              RoleCommands.SetPolicy.class,
              RoleCommands.ListPolicies.class,
              RoleCommands.DeletePolicy.class,
              RoleCommands.SetRole.class,
              RoleMemberCommands.AddToRole.class,
              RoleMemberCommands.RemoveFromRole.class,
              RoleCommands.ListRoles.class,
              RoleCommands.DeleteRole.class,
              ShareFolderCommand.class,
              ExplainCommand.class),
          of(
              "Single sign-on",
              ProviderCommands.SetProvider.class,
              ProviderCommands.ListProviders.class,
              ProviderCommands.DeleteProvider.class),
          of(
              "The store",
              ExportCommand.class,
              ImportCommand.class,
              CheckCommand.class,
              UpgradeCommand.class,
              ReplicateCommand.class),
          of("Help", HelpCommands.ShowHelp.class, HelpCommands.Completion.class));

  static List<Class<?>> allCommands() {
    return ALL.stream().flatMap(group -> group.commands().stream()).toList();
  }

  private static HelpGroup of(String heading, Class<?>... commands) {
    return new HelpGroup(heading, List.of(commands));
  }
}
