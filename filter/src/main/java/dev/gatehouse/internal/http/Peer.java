package dev.gatehouse.internal.http;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.store.StoreException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Another server that the operator has named in the settings. Redirects are never followed. */
public final class Peer {
  private final String setting;
  private final String baseUrl;
  private final Duration timeout;
  private final HttpClient client;

  public Peer(String setting, String baseUrl, Duration timeout) {
    this.setting = setting;
    this.baseUrl = baseUrl;
    this.timeout = timeout;
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(timeout)
            .build();
  }

  /** Sends a request without a body, and gives up after the time-out. */
  public HttpResponse<Void> send(String method, String path, Map<String, String> headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(baseUrl + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    headers.forEach(request::header);
    Future<HttpResponse<Void>> reply =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      return reply.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      // Only the class is shown: a message could quote the path, and with it a token.
      throw failure(
          "cannot be reached: " + requireNonNullElse(e.getCause(), e).getClass().getSimpleName());
    } catch (TimeoutException e) {
      throw failure("did not answer in " + timeout.toSeconds() + " s");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("was not waited for");
    } finally {
      reply.cancel(true);
    }
  }

  public StoreException failure(String what) {
    return new StoreException(
        StoreException.Kind.UNAVAILABLE, setting + " at " + baseUrl + " " + what);
  }
}
