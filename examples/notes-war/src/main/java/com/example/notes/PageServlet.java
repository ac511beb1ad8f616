package com.example.notes;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Reads forms and sends pages. */
abstract class PageServlet extends HttpServlet {
  static String field(HttpServletRequest request, String name) {
    return requireNonNullElse(request.getParameter(name), "");
  }

  static void send(HttpServletResponse response, int status, String html) throws IOException {
    response.setStatus(status);
    response.setContentType("text/html; charset=UTF-8");
    response.setHeader("Cache-Control", "no-store");
    response.getWriter().print(html);
  }
}
