package dev.gatehouse.internal.credential.tempurl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.credential.macaroon.MacaroonCookies;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.form.FormReader;
import dev.gatehouse.internal.monitor.Monitor;
import dev.gatehouse.internal.text.Text;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Swift's form POST: turns each file of a signed form into a {@code PUT} for the servlet. */
public record FormPosts(KeyVerifier verifier, Monitor monitor, Clock clock) {
  /** Holds the file that is on its way to the servlet. */
  private static final String CURRENT_FILE = "dev.gatehouse.form-file";

  private static final List<String> CREDENTIALS =
      List.of("Authorization", "X-Auth-Token", "X-Storage-Token");

  /** Leaves the servlet any form with another credential, and any for which we have no key. */
  public boolean takes(HttpServletRequest request, RequestPath path) {
    return FormReader.isForm(request)
        && request.getAttribute(Attributes.OVERRIDE) == null
        && CREDENTIALS.stream().allMatch(header -> request.getHeader(header) == null)
        && !MacaroonCookies.isIn(request)
        && !TempUrl.isIn(request.getQueryString())
        && verifier.resourceAt(path.decoded()).filter(verifier::hasKeys).isPresent();
  }

  /**
   * Answers a form, or throws a {@link Refusal}. Nobody is redirected before the signature has
   * passed.
   *
   * @param upload authenticates and authorizes a file like any request, and passes it on
   */
  public void serve(
      HttpServletRequest request,
      RequestPath path,
      HttpServletResponse response,
      ServletCall upload)
      throws IOException, ServletException {
    if (request.getAttribute(CURRENT_FILE) instanceof FormFile waiting) {
      // A server that has made the upload wait runs the filter again.
      upload.call(waiting, response);
      return;
    }
    Resource target = verifier.resourceAt(path.decoded()).orElseThrow();
    RequestTrace trace = monitor.trace(request);
    trace.setCredential(TempUrlAuthenticator.NAME, null);
    trace.setAccount(RequestTrace.AccountRef.withId(target.account()));
    trace.markDecision();

    if (request.getAttribute(Attributes.PASSED_AS_SENT) != null) {
      throw new Refusal(501, "FormPost: forms need a servlet container; use a temporary URL");
    }
    FormReader reader = FormReader.of(request, clock);
    Map<String, String> fields = new HashMap<>();
    FormReader.Part part = nextFile(reader, fields);
    SignedForm form = SignedForm.of(fields, path.decoded(), target);
    form.verify(verifier);
    if (clock.instant().getEpochSecond() >= form.expires()) {
      throw Refusal.unauthorized("FormPost: Form Expired");
    }
    FormFile file = null;
    try {
      if (part == null) {
        throw Refusal.badRequest("no files to process");
      }
      for (int count = 1; part != null; count++) {
        requireRoom(count, form, request);
        file = new FormFile(request, form, fields, part, reader.file());
        store(file, response, upload);
        part = nextFile(reader, fields);
      }
      replyTo(form, 201, "").send(response);
    } catch (Refusal refusal) {
      if (form.redirect().isEmpty() || (file != null && file.isTooLarge())) {
        throw new Refusal(refusal.status(), "FormPost: " + refusal.reason());
      }
      replyTo(form, refusal.status(), refusal.reason()).send(response);
    }
  }

  /** Reads the fields up to the next file. A file input in which nothing was chosen is a field. */
  private static FormReader.@Nullable Part nextFile(FormReader reader, Map<String, String> fields) {
    FormReader.Part part = reader.next();
    while (part != null && requireNonNullElse(part.filename(), "").isEmpty()) {
      fields.put(part.name().toLowerCase(Locale.ROOT), reader.text());
      part = reader.next();
    }
    return part;
  }

  private static void requireRoom(int count, SignedForm form, HttpServletRequest request) {
    if (count > form.maxFileCount()) {
      throw Refusal.badRequest("max file count exceeded");
    }
    // Tomcat's chain runs its filters only once, and would take a second file past them.
    if (count > 1 && !request.getServletContext().getServerInfo().startsWith("jetty")) {
      throw Refusal.badRequest("this servlet container takes one file in a form");
    }
  }

  private static void store(FormFile file, HttpServletResponse response, ServletCall upload)
      throws IOException, ServletException {
    FileResponse answer = new FileResponse(response);
    file.setAttribute(CURRENT_FILE, file);
    try {
      upload.call(file, answer);
    } catch (IOException | ServletException | RuntimeException e) {
      if (!file.isTooLarge()) {
        throw e;
      }
    } finally {
      file.removeAttribute(CURRENT_FILE);
    }
    if (file.isTooLarge()) {
      throw Refusal.badRequest("max_file_size exceeded");
    }
    if (answer.getStatus() / 100 != 2) {
      throw new Refusal(answer.getStatus(), answer.message());
    }
  }

  private static Reply replyTo(SignedForm form, int status, String message) {
    if (form.redirect().isEmpty()) {
      return Reply.bytes(status, "text/plain; charset=utf-8", "201 Created\n".getBytes(UTF_8));
    }
    String[] parts = form.redirect().split("#", 2);
    String query = "status=" + status + "&message=" + Text.percentEncode(message);
    String fragment = parts.length == 1 ? "" : "#" + parts[1];
    return Reply.seeOther(parts[0] + (parts[0].contains("?") ? "&" : "?") + query + fragment)
        .with("Content-Length", "0");
  }
}
