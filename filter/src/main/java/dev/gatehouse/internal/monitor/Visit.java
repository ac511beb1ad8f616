package dev.gatehouse.internal.monitor;

import dev.gatehouse.internal.Attributes;
import dev.gatehouse.internal.http.Proxies;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** What is learned about one request on its way. One that is simply let through has none. */
public final class Visit {
  private final String address;
  private long retryAfterSeconds;

  public Visit(String address) {
    this.address = address;
  }

  /** Returns the request's visit, which the first call begins. */
  public static Visit of(HttpServletRequest request, Proxies proxies) {
    if (request.getAttribute(Attributes.VISIT) instanceof Visit begun) {
      return begun;
    }
    Visit visit = new Visit(proxies.clientAddress(request));
    request.setAttribute(Attributes.VISIT, visit);
    return visit;
  }

  public String address() {
    return address;
  }

  /** Has the reply say when to come back, whichever dialect words it. */
  public void retryAfter(long seconds) {
    retryAfterSeconds = seconds;
  }

  /** Adds this visit's headers to a reply that has not been sent. */
  public void stamp(HttpServletResponse response) {
    if (retryAfterSeconds > 0) {
      response.setHeader("Retry-After", Long.toString(retryAfterSeconds));
    }
  }
}
