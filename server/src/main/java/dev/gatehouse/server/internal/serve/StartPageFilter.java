package dev.gatehouse.server.internal.serve;

import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.browser.Navigation;
import dev.gatehouse.internal.credential.s3.S3Addresses;
import dev.gatehouse.internal.http.Reply;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Sends a person who opens the server's bare address to the admin page. */
final class StartPageFilter extends HttpFilter {
  private final String adminPage;
  private final S3Addresses buckets;

  StartPageFilter(Config config) {
    adminPage = config.authPrefix();
    buckets = new S3Addresses(config);
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (Navigation.is(request) && isBareAddress(request)) {
      Reply.seeOther(adminPage).send(response);
    } else {
      chain.doFilter(request, response);
    }
  }

  /** With a query or at a bucket's host name, the root is a link to S3 or STS. */
  private boolean isBareAddress(HttpServletRequest request) {
    return request.getRequestURI().equals("/")
        && request.getQueryString() == null
        && buckets.bucketIn(request.getServerName()) == null;
  }
}
