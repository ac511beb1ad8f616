package dev.gatehouse.internal.credential.keystone;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.token.Logins;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Trades a password or an application credential for a token. */
public record KeystoneLogins(
    Config config,
    KeystoneIds ids,
    Users users,
    PasswordVerifier verifier,
    Logins logins,
    Tokens tokens) {
  /** Starts the name of an account that cannot exist. */
  private static final String UNKNOWN = ".unknown-";

  Logins.Grant logIn(AuthRequest request, ApiCall call) {
    RequestTrace trace = call.trace();
    SecondProof proof =
        request.code() == null
            ? SecondProof.codeIn(call)
            : new SecondProof(request.code(), Optional::empty);
    UserName name = claimedName(request, trace);
    List<String> secret = List.of(request.secret());
    User user = verifier.authenticate(name, secret, proof, trace).orElseThrow(() -> wrong(request));
    Caller caller = users.callerOf(user).orElseThrow(() -> wrong(request));
    if (!isWhoWasNamed(request, caller)) {
      throw wrong(request);
    }
    requireOwnProject(request, caller);
    ids.handOut(caller);

    Duration lifetime = config.duration(Setting.TOKEN_LIFE);
    Optional<Logins.Grant> grant =
        user.secondaryPassword() == null
            ? mint(user, caller.accountId().orElseThrow(), lifetime, trace)
            : logins.logIn(name, secret, SecondProof.NONE, trace, lifetime, false);
    return grant.orElseThrow(() -> wrong(request));
  }

  void requireOwnProject(AuthRequest request, Caller caller) {
    if (!request.project().allows(ids.projectOf(caller), caller.account())) {
      throw Refusal.unauthorized("A user's only project is its own account");
    }
  }

  /**
   * Keystone's clients make credentials with a token. So this one stands for the password at first,
   * and must not be the token that other logins share.
   */
  private Optional<Logins.Grant> mint(
      User proved, String accountId, Duration lifetime, RequestTrace trace) {
    return users
        .find(proved.name(), now -> Secrets.equal(now.binding(""), proved.binding("")))
        .map(user -> tokens.mintForPassword(user, accountId, lifetime, trace));
  }

  /** An unknown id becomes a name that nobody has, so it fails as slowly as a wrong password. */
  private UserName claimedName(AuthRequest request, RequestTrace trace) {
    String credentialId = request.credential().id();
    String userId = credentialId == null ? request.user().id() : KeystoneIds.ownerIn(credentialId);
    if (userId != null) {
      trace.noteTypedName(userId);
      return ids.findUser(userId).orElse(new UserName(UNKNOWN + "user", userId));
    }
    String user = requireNonNull(request.user().name());
    trace.noteTypedName(user);
    String projectId = request.project().id();
    String account =
        projectId == null
            ? request.project().name()
            : ids.findAccount(projectId).orElse(UNKNOWN + projectId);
    return UserName.parse(user)
        .filter(full -> account == null || full.account().equals(account))
        .or(() -> Optional.ofNullable(account).map(project -> new UserName(project, user)))
        .orElseThrow(
            () ->
                Refusal.unauthorized(
                    "Name the account as the project, or the user as account:user"));
  }

  private static boolean isWhoWasNamed(AuthRequest request, Caller caller) {
    String userId = request.user().id();
    if (userId != null && !userId.equals(KeystoneIds.userOf(caller))) {
      return false;
    }
    SecondaryPassword used = caller.secondaryPassword();
    return request.method() == AuthRequest.Method.PASSWORD
        || (used != null
            && request
                .credential()
                .allows(KeystoneIds.credentialOf(caller, used.id()), used.name()));
  }

  private static Refusal wrong(AuthRequest request) {
    return Refusal.unauthorized(
        request.method() == AuthRequest.Method.PASSWORD
            ? "Wrong project, user or password"
            : "Wrong application credential or secret");
  }
}
