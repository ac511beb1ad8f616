package dev.gatehouse;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.internal.javaapi.JavaApi;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Manages accounts and users from inside the application. This is a whole sign-up:
 *
 * <pre>{@code
 * Gatehouse.of(request.getServletContext()).signUp(request, response, account, user, password);
 * }</pre>
 *
 * <p><b>It does not ask who the caller is.</b> Guard the pages that use it, and take the account
 * from the caller's {@link Identity}, not from a form. It acts in every account, but can neither
 * make a reseller admin nor change or sign in as one.
 *
 * <p>Each change is audited, and reaches every node, as one through the admin routes does. It needs
 * neither those routes nor {@code super_admin_key}. Instances are thread-safe, and each call waits
 * for the store. Any method may throw:
 *
 * <ul>
 *   <li>{@link GatehouseException} if the call is refused. Nothing has changed then.
 *   <li>{@link dev.gatehouse.store.StoreException} if the store cannot answer.
 *   <li>{@link IllegalStateException} if the filter is not running, or has no store.
 * </ul>
 *
 * <p>Gatehouse implements this interface and those within it, and later releases may add default
 * methods.
 */
public interface Gatehouse {
  /** An account, as it was when it was read. */
  interface Account {
    /** Returns its name, such as {@code acme}. */
    String name();

    /** Returns its id. A later account of the same name has another, so key your data by this. */
    String id();

    /** Returns whether all its users are kept out. */
    boolean isSuspended();
  }

  /** A user, as it was when it was read. */
  interface User {
    /** Returns the name of its account. */
    String account();

    /** Returns its name within the account. */
    String name();

    /** Returns whether it is an admin of its account. */
    boolean isAdmin();

    /** Returns its groups as {@link Gatehouse#setGroups} takes them, such as {@code editors}. */
    List<String> groups();

    /** Returns whether it is kept out, by its own suspension or by its account's. */
    boolean isSuspended();
  }

  /**
   * Returns the API of the application's {@link AuthFilter}. It can be kept in a field from before
   * the filter starts, and works while the filter runs. See also {@link AuthFilter#gatehouse}.
   */
  static Gatehouse of(ServletContext context) {
    requireNonNull(context);
    return JavaApi.in(context);
  }

  /**
   * Creates an account with its first user, who is its admin. For a browser's form, pass the
   * request too. Of two calls for one account, one wins, and the other throws {@code EXISTS}.
   *
   * <p>An account's name is also a group of its users. So this refuses {@code default_account} and
   * a name that {@code routes} admits, but it cannot know the names in your code: write {@code
   * *}{@code /editors} in {@code isUserInRole}, never a bare {@code editors}, which anyone could
   * take as an account's name.
   *
   * @param groups for that user, as for {@link #setGroups}
   */
  Account signUp(String account, String user, String password, String... groups);

  /**
   * Takes a browser's sign-up form: does {@link #signUp(String, String, String, String...)}, and
   * then {@link #startSession}. All three values may come straight from the form.
   *
   * <p>A {@code POST} that a page of another origin has sent is refused before anything is created.
   * If only the session cannot start, the account stays, and its user can sign in.
   */
  Account signUp(
      HttpServletRequest request,
      HttpServletResponse response,
      String account,
      String user,
      String password,
      String... groups);

  /** Creates an account without users. For a name that a visitor chose, use {@link #signUp}. */
  Account createAccount(String account);

  /** Returns the account, or nothing if there is none of that name. */
  Optional<Account> findAccount(String account);

  /** Returns the names of all accounts, sorted. */
  List<String> listAccounts();

  /** Keeps out all the account's users, or lets them in again with the credentials they had. */
  void setAccountSuspended(String account, boolean suspended);

  /** Deletes an account that has neither users nor stored containers. */
  void deleteAccount(String account);

  /**
   * Creates a user that is no admin.
   *
   * @param groups as for {@link #setGroups}
   */
  User createUser(String account, String user, String password, String... groups);

  /** Returns the user, or nothing if there is none of that name. */
  Optional<User> findUser(String account, String user);

  /** Returns the names of the account's users, sorted. */
  List<String> listUsers(String account);

  /** Keeps the user out, or lets it in again with the credentials that it had. */
  void setUserSuspended(String account, String user, boolean suspended);

  /** Deletes the user and all its credentials. */
  void deleteUser(String account, String user);

  /** Sets the password without asking for the old one, and ends the user's sessions and tokens. */
  void setPassword(String account, String user, String password);

  /**
   * Puts the user in just these groups of its own account, and creates those that are missing. Its
   * sessions follow at once. No name makes it an admin, or reaches into another account.
   *
   * @param groups short names: {@code editors} stands for {@code <account>/editors}
   */
  void setGroups(String account, String user, String... groups);

  /** Makes the user an admin of its account, or a plain user. A change ends its sessions. */
  void setAdmin(String account, String user, boolean admin);

  /**
   * Creates a user without a password, and returns a link that works once, for seven days. Whoever
   * opens it chooses the password, is signed in, and lands at the application's root.
   *
   * <p>The link starts with the context path, and has no host: a request's {@code Host} header is
   * the client's to choose. For an email, write {@code URI.create("https://example.com").resolve(
   * link)}.
   *
   * <p>A user that exists is refused, so an invitation never takes one over. To send another link,
   * use {@link #createResetLink}.
   *
   * @param groups as for {@link #setGroups}
   */
  URI invite(String account, String user, String... groups);

  /**
   * Returns a link like that of {@link #invite} for a user that exists, and ends any earlier one.
   * The user's password works until the link is used. Send it to nobody but that user.
   *
   * @param lifetime from one second to 30 days
   */
  URI createResetLink(String account, String user, Duration lifetime);

  /**
   * Signs the browser in as this user, from its next request on, <b>without asking for a
   * password</b>. Call it before the response is committed. To check a password, use {@link
   * HttpServletRequest#login}.
   *
   * <p>It refuses a suspended user, and a {@code POST} that a page of another origin has sent.
   */
  void startSession(
      HttpServletRequest request, HttpServletResponse response, String account, String user);
}
