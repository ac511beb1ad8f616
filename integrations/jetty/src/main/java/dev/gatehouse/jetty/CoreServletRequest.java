package dev.gatehouse.jetty;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.security.Principal;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.FormFields;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Session;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/** A core request, as the filter would see it in front of a servlet that is mapped to all paths. */
final class CoreServletRequest extends HttpServletRequestWrapper {
  private static final HttpServletRequest REST = Unsupported.instanceOf(HttpServletRequest.class);

  private final Request request;
  private final Response response;
  private final ServletContext context;
  private final CoreInputStream body;

  CoreServletRequest(Request request, Response response, ServletContext context) {
    super(REST);
    this.request = request;
    this.response = response;
    this.context = context;
    this.body = new CoreInputStream(request);
  }

  @Override
  public String getMethod() {
    return request.getMethod();
  }

  @Override
  public String getProtocol() {
    return request.getConnectionMetaData().getProtocol();
  }

  @Override
  public String getScheme() {
    return request.getHttpURI().getScheme();
  }

  @Override
  public boolean isSecure() {
    return request.isSecure();
  }

  @Override
  public String getServerName() {
    return Request.getServerName(request);
  }

  @Override
  public int getServerPort() {
    return Request.getServerPort(request);
  }

  @Override
  public String getRemoteAddr() {
    return Request.getRemoteAddr(request);
  }

  @Override
  public String getRequestURI() {
    return request.getHttpURI().getPath();
  }

  @Override
  @SuppressWarnings("JdkObsolete") // The servlet API's type.
  public StringBuffer getRequestURL() {
    return new StringBuffer(HttpURI.build(request.getHttpURI()).query(null).asString());
  }

  @Override
  public String getContextPath() {
    String path = Request.getContextPath(request);
    return path == null || path.equals("/") ? "" : URIUtil.encodePath(path);
  }

  @Override
  public String getServletPath() {
    return "";
  }

  @Override
  public String getPathInfo() {
    return URIUtil.decodePath(Request.getPathInContext(request));
  }

  @Override
  public @Nullable String getQueryString() {
    return request.getHttpURI().getQuery();
  }

  @Override
  public @Nullable String getHeader(String name) {
    return request.getHeaders().get(name);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return request.getHeaders().getValues(name);
  }

  @Override
  public long getDateHeader(String name) {
    return request.getHeaders().getDateField(name);
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(request.getHeaders().getFieldNamesCollection());
  }

  @Override
  public Cookie[] getCookies() {
    return Request.getCookies(request).stream()
        .map(cookie -> new Cookie(cookie.getName(), cookie.getValue()))
        .toArray(Cookie[]::new);
  }

  @Override
  public @Nullable String getContentType() {
    return getHeader("Content-Type");
  }

  @Override
  public long getContentLengthLong() {
    return request.getLength();
  }

  /** The filter asks only for a form whose body an earlier handler has parsed. */
  @Override
  public Map<String, String[]> getParameterMap() {
    return request.getAttribute(FormFields.class.getName()) == null
        ? Map.of()
        : FormFields.getFields(request).toStringArrayMap();
  }

  @Override
  public ServletInputStream getInputStream() {
    return body;
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    return request.getAttribute(name);
  }

  @Override
  public void setAttribute(String name, Object value) {
    request.setAttribute(name, value);
  }

  @Override
  public void removeAttribute(String name) {
    request.removeAttribute(name);
  }

  @Override
  public ServletContext getServletContext() {
    return context;
  }

  @Override
  public DispatcherType getDispatcherType() {
    return DispatcherType.REQUEST;
  }

  @Override
  public boolean isAsyncStarted() {
    return false;
  }

  @Override
  public AsyncContext getAsyncContext() {
    throw new IllegalStateException("The request is not asynchronous");
  }

  @Override
  public @Nullable Principal getUserPrincipal() {
    return null;
  }

  @Override
  public @Nullable String getRemoteUser() {
    return null;
  }

  @Override
  public @Nullable String getAuthType() {
    return null;
  }

  @Override
  public boolean isUserInRole(String role) {
    return false;
  }

  /** Says, as Tomcat does, that the container has no login of its own to start. */
  @Override
  public boolean authenticate(HttpServletResponse response) {
    return true;
  }

  @Override
  public void login(String user, String password) throws ServletException {
    throw new ServletException("A login needs a name, a password and a node with browser sign-in");
  }

  @Override
  public void logout() {}

  /** The filter asks only whether there is one. */
  @Override
  public @Nullable HttpSession getSession(boolean create) {
    return request.getSession(create) == null ? null : Unsupported.instanceOf(HttpSession.class);
  }

  @Override
  public String changeSessionId() {
    Session session = request.getSession(false);
    session.renewId(request, response);
    return session.getId();
  }

  @Override
  public @Nullable String getRequestedSessionId() {
    return null;
  }
}
