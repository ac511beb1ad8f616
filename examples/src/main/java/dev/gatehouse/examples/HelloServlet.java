package dev.gatehouse.examples;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Has never heard of Gatehouse, and is safe behind it all the same. */
public final class HelloServlet extends HttpServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setContentType("text/plain; charset=utf-8");
    response
        .getWriter()
        .print("Hello, " + requireNonNullElse(request.getRemoteUser(), "stranger") + "\n");
  }
}
