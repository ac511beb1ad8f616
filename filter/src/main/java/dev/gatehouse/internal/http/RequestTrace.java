package dev.gatehouse.internal.http;

import jakarta.servlet.http.HttpServletRequest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * What is learned about one request on its way, for the throttle and the audit log. One that is
 * simply let through has none.
 */
public final class RequestTrace {
  /** Stands for the route of a path under {@code /auth/} that has none. */
  public static final String UNKNOWN_ROUTE = "other";

  /** A caller with more to say than its name, such as which of its credentials it used. */
  public interface Detailed {
    void addDetailsTo(RequestTrace trace);
  }

  /** An account as a request refers to it. It may not exist. */
  public record AccountRef(String text, boolean isId) {
    /** For a question that may be about any account. */
    public static final AccountRef ANY = named("");

    public static AccountRef named(String name) {
      return new AccountRef(name, false);
    }

    public static AccountRef withId(String id) {
      return new AccountRef(id, true);
    }
  }

  private final String address;
  private final Map<String, @Nullable String> details = new LinkedHashMap<>();
  private AuditEvent event = AuditEvent.ACCESS;
  private @Nullable String id;
  private @Nullable String userAgent;
  private @Nullable String route;
  private @Nullable String scheme;
  private @Nullable String user;
  private @Nullable String claimedUser;
  private @Nullable AccountRef account;
  private boolean nameMayBePassword;
  private boolean wrongPassword;
  private boolean decided;
  private long retryAfterSeconds;

  public RequestTrace(String address) {
    this.address = address;
  }

  /** Returns the request's trace, which the first call begins. */
  public static RequestTrace of(HttpServletRequest request, Proxies proxies) {
    if (request.getAttribute(Attributes.TRACE) instanceof RequestTrace begun) {
      return begun;
    }
    RequestTrace trace = new RequestTrace(proxies.clientAddress(request));
    trace.userAgent = request.getHeader("User-Agent");
    request.setAttribute(Attributes.TRACE, trace);
    return trace;
  }

  /** Records what answers the request, by a name that no client chose. */
  public void setRoute(String handler) {
    route = handler;
  }

  public void setEvent(AuditEvent kind) {
    event = kind;
  }

  /**
   * Records the kind of credential that the request brought.
   *
   * @param proved whose it is, or null if that is not known
   */
  public void setCredential(String schemeName, @Nullable String proved) {
    scheme = schemeName;
    user = proved;
  }

  /** Records a name that has yet to be proved. */
  public void setClaimedUser(String name) {
    claimedUser = name;
  }

  /**
   * Takes a login's name as it was typed. One without its account may be a password in the wrong
   * field, and stays out of the audit log unless {@link #confirmName} follows.
   */
  public void noteTypedName(String typed) {
    nameMayBePassword = typed.indexOf(':') < 0;
  }

  /** Records that the typed name is a user's. */
  public void confirmName() {
    nameMayBePassword = false;
  }

  public boolean nameMayBePassword() {
    return nameMayBePassword && user == null;
  }

  /** Records the account that is acted on. Null stands for the caller's own. */
  public void setAccount(@Nullable AccountRef actedOn) {
    account = actedOn;
  }

  public void markWrongPassword() {
    wrongPassword = true;
  }

  /** Adds to the audit line what the path does not say. It must be no secret. */
  public void addDetail(String field, @Nullable String value) {
    details.put(field, value);
  }

  /** Has the reply say when to come back, in whichever protocol. */
  public void retryAfter(long seconds) {
    retryAfterSeconds = seconds;
  }

  public String address() {
    return address;
  }

  /** Returns the header as it was sent. */
  public @Nullable String userAgent() {
    return userAgent;
  }

  /** It proves nothing, so it need not be unpredictable. */
  public String id() {
    if (id == null) {
      ThreadLocalRandom random = ThreadLocalRandom.current();
      id =
          HexFormat.of().toHexDigits(random.nextLong())
              + HexFormat.of().toHexDigits(random.nextLong());
    }
    return id;
  }

  /** Marks the answer as a decision on a request to the application, though a route gives it. */
  public void markDecision() {
    decided = true;
  }

  public boolean isDecision() {
    return decided || route == null;
  }

  public AuditEvent event() {
    return event;
  }

  public @Nullable String route() {
    return route;
  }

  public @Nullable String scheme() {
    return scheme;
  }

  /** Returns the name that the request has proved, if it has yet. */
  public @Nullable String user() {
    return user;
  }

  public @Nullable String claimedUser() {
    return claimedUser;
  }

  public @Nullable AccountRef account() {
    return account;
  }

  /** Returns whether anyone at all could send such a request as often as they liked. */
  public boolean isFreeToRepeat() {
    return user == null && !wrongPassword;
  }

  public Map<String, @Nullable String> details() {
    return details;
  }

  public long retryAfterSeconds() {
    return retryAfterSeconds;
  }
}
