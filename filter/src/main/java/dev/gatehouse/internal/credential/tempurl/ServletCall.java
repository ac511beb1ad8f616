package dev.gatehouse.internal.credential.tempurl;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The rest of a request's way, to the servlet. */
public interface ServletCall {
  void call(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException;
}
