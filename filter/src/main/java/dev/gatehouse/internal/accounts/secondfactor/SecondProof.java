package dev.gatehouse.internal.accounts.secondfactor;

import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.identity.User;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a request shows beside a password.
 *
 * @param code from the app, or a recovery code
 * @param loggedIn gives the user of a token that the request also carries. That one's login took a
 *     code, so it stands in for a missing one
 */
public record SecondProof(@Nullable String code, Supplier<Optional<User>> loggedIn) {
  public static final String HEADER = "X-Auth-Code";
  public static final SecondProof NONE = new SecondProof(null, Optional::empty);

  public static SecondProof codeIn(ApiCall call) {
    return new SecondProof(call.header(HEADER).orElse(null), Optional::empty);
  }

  /** Returns whether the token is from a login with this very factor. */
  public boolean isLoggedInAs(User user) {
    return loggedIn
        .get()
        .filter(other -> other.loginName().equals(user.loginName()))
        .filter(other -> Objects.equals(other.secondFactorId(), user.secondFactorId()))
        .isPresent();
  }

  /** Leaves out the code. */
  @Override
  public String toString() {
    return "SecondProof[hidden]";
  }
}
