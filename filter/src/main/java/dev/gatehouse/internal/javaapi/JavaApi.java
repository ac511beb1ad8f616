package dev.gatehouse.internal.javaapi;

import dev.gatehouse.Gatehouse;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.identity.UserName;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the running node anew for each call, so that it can be handed out at any time. */
public final class JavaApi implements Gatehouse {
  /** What a node with a store offers. */
  public record Calls(AccountCalls accounts, UserCalls users, SessionCalls sessions) {}

  /**
   * A filter that is running.
   *
   * @param calls null on a node without a store
   */
  public record Running(@Nullable Calls calls, String contextPath) {}

  private final Supplier<@Nullable Running> current;

  public JavaApi(Supplier<@Nullable Running> current) {
    this.current = current;
  }

  public static JavaApi in(ServletContext context) {
    return new JavaApi(
        () ->
            context.getAttribute(Attributes.JAVA_API) instanceof JavaApi api
                ? api.current.get()
                : null);
  }

  @Override
  public Account signUp(String account, String user, String password, String... groups) {
    return calls().accounts().signUp(name(account, user), password, List.of(groups));
  }

  @Override
  public Account signUp(
      HttpServletRequest request,
      HttpServletResponse response,
      String account,
      String user,
      String password,
      String... groups) {
    calls().sessions().refuseForged(name(account, user), request);
    Account created = signUp(account, user, password, groups);
    startSession(request, response, account, user);
    return created;
  }

  @Override
  public Account createAccount(String account) {
    return calls().accounts().create(account);
  }

  @Override
  public Optional<Account> findAccount(String account) {
    return calls().accounts().find(account);
  }

  @Override
  public List<String> listAccounts() {
    return calls().accounts().list();
  }

  @Override
  public void setAccountSuspended(String account, boolean suspended) {
    calls().accounts().setSuspended(account, suspended);
  }

  @Override
  public void deleteAccount(String account) {
    calls().accounts().delete(account);
  }

  @Override
  public User createUser(String account, String user, String password, String... groups) {
    return calls().users().create(name(account, user), password, List.of(groups));
  }

  @Override
  public Optional<User> findUser(String account, String user) {
    return calls().users().find(name(account, user));
  }

  @Override
  public List<String> listUsers(String account) {
    return calls().users().list(account);
  }

  @Override
  public void setUserSuspended(String account, String user, boolean suspended) {
    calls().users().setSuspended(name(account, user), suspended);
  }

  @Override
  public void deleteUser(String account, String user) {
    calls().users().delete(name(account, user));
  }

  @Override
  public void setPassword(String account, String user, String password) {
    calls().users().setPassword(name(account, user), password);
  }

  @Override
  public void setGroups(String account, String user, String... groups) {
    calls().users().setGroups(name(account, user), List.of(groups));
  }

  @Override
  public void setAdmin(String account, String user, boolean admin) {
    calls().users().setAdmin(name(account, user), admin);
  }

  @Override
  public URI invite(String account, String user, String... groups) {
    return inContext(calls().users().invite(name(account, user), List.of(groups)));
  }

  @Override
  public URI createResetLink(String account, String user, Duration lifetime) {
    return inContext(calls().users().createLink(name(account, user), lifetime));
  }

  @Override
  public void startSession(
      HttpServletRequest request, HttpServletResponse response, String account, String user) {
    calls().sessions().start(name(account, user), request, response);
  }

  private URI inContext(String path) {
    return URI.create(running().contextPath() + path);
  }

  /** A form's missing field must not become the name "null". */
  private static UserName name(String account, String user) {
    return new UserName(
        Objects.requireNonNull(account, "account"), Objects.requireNonNull(user, "user"));
  }

  private Calls calls() {
    Calls calls = running().calls();
    if (calls == null) {
      throw new IllegalStateException(
          "This AuthFilter has no accounts to manage, because store = none or swauth_remote is set");
    }
    return calls;
  }

  private Running running() {
    Running running = current.get();
    if (running == null) {
      throw new IllegalStateException(
          "AuthFilter is not running in this application. It starts after the"
              + " ServletContextListeners and before the servlets");
    }
    return running;
  }
}
