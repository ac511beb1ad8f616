package dev.gatehouse.internal.directory;

/** What is stored beside a user and goes with it. Each step runs under the account's lease. */
record Belongings(
    AccessKeys accessKeys, SshKeys sshKeys, CloudCredentials cloudCredentials, Roles roles) {
  /** Keys go first, so that a crash leaves none that its user's list does not show. */
  void removeBefore(UserName user) {
    accessKeys.removeAll(user);
    sshKeys.removeAll(user);
  }

  /** Roles go last, or a crash could leave a user that is rid of a CAN NOT. */
  void removeAfter(UserName user) {
    cloudCredentials.forget(user);
    roles.forget(user);
  }
}
