package dev.gatehouse.internal.javaapi;

import dev.gatehouse.GatehouseException;
import dev.gatehouse.GatehouseException.Kind;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.RequestTrace.AccountRef;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a call the audit line of the admin route that does the same, so that one search finds both,
 * and turns a {@link Refusal} into the public exception.
 */
public record CallAudit(Monitor monitor, String authPrefix) {
  private static final String SCHEME = "java";
  private static final String ADDRESS = "local";

  /** An account that was to be created is there already. */
  static final class AccountExists extends Refusal {
    AccountExists(String reason) {
      super(409, reason);
    }
  }

  /** One change, and its line. */
  final class Change {
    private final RequestTrace trace;
    private final UserName actor;
    private final String method;
    private final String path;

    private Change(RequestTrace trace, UserName actor, String method, String path) {
      this.trace = trace;
      this.actor = actor;
      this.method = method;
      this.path = path;
    }

    Change with(String field, @Nullable String value) {
      trace.addDetail(field, value);
      return this;
    }

    Change with(AdminLevel level) {
      return with("rank", level.name().toLowerCase(Locale.ROOT));
    }

    Change creating(AdminLevel level, List<String> groups) {
      return with(level).with("groups", groups.isEmpty() ? null : String.join(",", groups));
    }

    <T> T create(Supplier<T> change) {
      T created = attempt(change);
      succeeded(201);
      return created;
    }

    void run(Runnable change) {
      run(204, change);
    }

    private void run(int status, Runnable change) {
      attempt(
          () -> {
            change.run();
            return true;
          });
      succeeded(status);
    }

    void succeeded(int status) {
      trace.setCredential(SCHEME, actor.toString());
      monitor.called(trace, method, path, status, null);
    }

    private <T> T attempt(Supplier<T> change) {
      try {
        return change.get();
      } catch (Refusal refusal) {
        failed(refusal.status(), refusal.reason());
        throw exceptionFor(refusal);
      } catch (StoreException e) {
        failed(503, "The auth store cannot answer");
        throw e;
      }
    }

    /** Anyone can repeat a failing sign-up, so its line counts as an unauthenticated client's. */
    private void failed(int status, String reason) {
      trace.setCredential(SCHEME, null);
      trace.setClaimedUser(actor.toString());
      monitor.called(trace, method, path, status, reason);
    }
  }

  Change change(String method, String account, String rest) {
    RequestTrace trace = new RequestTrace(ADDRESS);
    trace.setEvent(AuditEvent.CHANGE);
    trace.setAccount(AccountRef.named(account));
    return new Change(trace, Actor.APPLICATION.name(), method, authPrefix + "v2/" + account + rest);
  }

  Change change(String method, UserName user, String rest) {
    return change(method, user.account(), "/" + user.user() + rest);
  }

  /** Writes the user's own line, under the request to the application that signs it in. */
  void login(UserName user, HttpServletRequest request, Runnable start) {
    RequestTrace trace = new RequestTrace(monitor.trace(request).address());
    trace.setEvent(AuditEvent.LOGIN);
    String path = Text.percentDecodeOrKeep(request.getRequestURI());
    new Change(trace, user, request.getMethod(), path).run(200, start);
  }

  /** For a call that writes no line of its own. */
  static <T> T translating(Supplier<T> call) {
    try {
      return call.get();
    } catch (Refusal refusal) {
      throw exceptionFor(refusal);
    }
  }

  private static GatehouseException exceptionFor(Refusal refusal) {
    return new GatehouseException(kindOf(refusal), refusal.reason());
  }

  private static Kind kindOf(Refusal refusal) {
    if (refusal instanceof AccountExists || refusal instanceof UserAdmin.Exists) {
      return Kind.EXISTS;
    }
    return switch (refusal.status()) {
      case 400 -> Kind.INVALID;
      case 404 -> Kind.NOT_FOUND;
      case 429, 503 -> Kind.BUSY;
      default -> Kind.NOT_ALLOWED;
    };
  }
}
