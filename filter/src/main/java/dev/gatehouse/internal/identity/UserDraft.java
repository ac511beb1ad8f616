package dev.gatehouse.internal.identity;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A copy of a {@link User} that can be changed, so that a change names only its own fields. */
final class UserDraft {
  final UserName name;
  String auth;
  List<String> groups;
  @Nullable String generation;
  @Nullable UUID storedUuid;
  @Nullable Token swauthToken;
  @Nullable AdminLevel passwordSetBy;
  List<String> accountGroups;
  @Nullable Instant suspendedUntil;
  boolean disabledInDirectory;
  @Nullable SecondaryPassword secondaryPassword;
  @Nullable String secondFactorId;
  @Nullable ExternalIdentity externalIdentity;

  UserDraft(User user) {
    name = user.name();
    auth = user.auth();
    groups = user.groups();
    generation = user.generation();
    storedUuid = user.storedUuid();
    swauthToken = user.swauthToken();
    passwordSetBy = user.passwordSetBy();
    accountGroups = user.accountGroups();
    suspendedUntil = user.suspendedUntil();
    disabledInDirectory = user.disabledInDirectory();
    secondaryPassword = user.secondaryPassword();
    secondFactorId = user.secondFactorId();
    externalIdentity = user.externalIdentity();
  }

  User toUser() {
    return new User(
        name,
        auth,
        groups,
        generation,
        storedUuid,
        swauthToken,
        passwordSetBy,
        accountGroups,
        suspendedUntil,
        disabledInDirectory,
        secondaryPassword,
        secondFactorId,
        externalIdentity);
  }
}
