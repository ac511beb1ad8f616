package dev.gatehouse.internal.credential.browser;

import java.time.Instant;
import java.util.List;

/**
 * When and how a session's user signed in.
 *
 * @param methods each proof that the user gave, in order, such as {@link #PASSWORD}
 */
public record SignIn(Instant time, List<String> methods) {
  public static final String PASSWORD = "password";

  /** A code of the user's second factor, or a recovery code. */
  public static final String CODE = "code";

  /** An identity provider vouched for the user. */
  public static final String PROVIDER = "provider";

  /** The application vouched for the user. */
  public static final String APPLICATION = "application";

  public SignIn {
    methods = List.copyOf(methods);
  }
}
