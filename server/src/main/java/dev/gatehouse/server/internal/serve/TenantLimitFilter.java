package dev.gatehouse.server.internal.serve;

import dev.gatehouse.Access;
import dev.gatehouse.internal.concurrent.FairShare;
import dev.gatehouse.internal.concurrent.FairShare.Holder;
import dev.gatehouse.internal.concurrent.FairShare.Permit;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.storage.internal.s3.S3Face;
import dev.gatehouse.storage.internal.swift.BufferedBody;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;

/**
 * Runs the auth filter, and gives each caller that it admits a share of the threads and memory for
 * storage requests. A request waits for memory, so a client with many threads is only slowed.
 */
final class TenantLimitFilter extends HttpFilter {
  /** Less than the 30 s for which Jetty lets a connection be idle. */
  private static final Duration MEMORY_WAIT = Duration.ofSeconds(20);

  /** The buffers of Jetty, the signature check and the store. */
  private static final long TRANSFER_BYTES = 160 << 10;

  /** A page of 1,000 long names, and its text. */
  private static final long LISTING_BYTES = 3 << 20;

  private static final String BUSY = "Too many requests of this caller are unfinished; try again";

  private final Filter auth;
  private final Proxies proxies;
  private final FairShare threads;
  private final FairShare memory;

  TenantLimitFilter(Filter auth, Capacity capacity, Proxies proxies) {
    this.auth = auth;
    this.proxies = proxies;
    this.threads = new FairShare(capacity.transfers());
    this.memory = new FairShare(capacity.storageBytes());
  }

  @Override
  protected void doFilter(HttpServletRequest sent, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    sent.setAttribute(Attributes.THREAD_SHARE, threads);
    auth.doFilter(
        sent,
        response,
        (admitted, answer) ->
            serve(sent, (HttpServletRequest) admitted, (HttpServletResponse) answer, chain));
  }

  private void serve(
      HttpServletRequest sent,
      HttpServletRequest admitted,
      HttpServletResponse response,
      FilterChain chain)
      throws IOException, ServletException {
    Holder caller =
        Access.of(admitted)
            .identity()
            .map(identity -> Holder.user(identity.account(), identity.user()))
            .orElseGet(() -> Holder.address(proxies.clientAddress(sent)));
    long bytes = memoryFor(admitted);
    try (Permit thread = threads.tryTake(caller, 1).orElse(null)) {
      if (thread == null) {
        refuse(admitted, response);
        return;
      }
      try (Permit atOnce = memory.tryTake(caller, bytes).orElse(null)) {
        if (atOnce != null) {
          chain.doFilter(admitted, response);
          return;
        }
      }
      try (Permit awaited = memory.take(caller, bytes, MEMORY_WAIT).orElse(null)) {
        if (awaited == null) {
          refuse(admitted, response);
          return;
        }
        // The credential may have been revoked during the wait, so it is checked again.
        sent.removeAttribute(Attributes.ACCESS);
        auth.doFilter(sent, response, chain);
      }
    }
  }

  private static long memoryFor(HttpServletRequest request) {
    boolean lists =
        request.getMethod().equals("GET")
            && Access.of(request).resource().filter(named -> named.object() == null).isPresent();
    return TRANSFER_BYTES + (lists ? LISTING_BYTES : bodyBytes(request));
  }

  private static long bodyBytes(HttpServletRequest request) {
    return S3Face.answers(request)
        ? S3Face.bufferedBytes(request)
        : BufferedBody.memoryFor(request);
  }

  private static void refuse(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (S3Face.answers(request)) {
      S3Face.slowDown(BUSY, response);
    } else {
      Reply.error(503, BUSY).send(response);
    }
  }
}
