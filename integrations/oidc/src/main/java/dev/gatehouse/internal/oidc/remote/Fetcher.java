package dev.gatehouse.internal.oidc.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import dev.gatehouse.internal.accounts.provider.Provider;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Sends a request to a provider. One deadline covers the name's look-up, the connection, the
 * redirects and the body, so a provider gains nothing by sending a byte at a time.
 */
final class Fetcher {
  private static final int MAX_BYTES = 256 << 10;
  private static final int MAX_REDIRECTS = 3;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  private final Duration timeout;
  private @Nullable HttpClient client;

  Fetcher(Duration timeout) {
    this.timeout = timeout;
  }

  /** Returns an answer of any status but a redirect's, or throws {@link ProviderFailure}. */
  HTTPResponse send(Provider provider, HTTPRequest request) {
    HttpClient sender = client();
    long deadline = System.nanoTime() + timeout.toNanos();
    URI url = request.getURI();
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      HttpResponse<Optional<byte[]>> response =
          await(
              provider,
              sender.sendAsync(translate(request, url), head -> new BoundedBody(MAX_BYTES)),
              deadline);
      if (!REDIRECTS.contains(response.statusCode())) {
        return translate(provider, response);
      }
      if (request.getMethod() != HTTPRequest.Method.GET) {
        throw new ProviderFailure(provider, "redirected a request that cannot be sent twice");
      }
      url =
          onSameServer(url, response.headers().firstValue("Location").orElse(""))
              .orElseThrow(() -> new ProviderFailure(provider, "redirected to another host"));
    }
    throw new ProviderFailure(provider, "redirected more than " + MAX_REDIRECTS + " times");
  }

  /** Made on first use: it has a thread, and loads the trusted certificates. */
  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(timeout)
              .build();
    }
    return client;
  }

  private static <T> T await(Provider provider, Future<T> exchange, long deadline) {
    try {
      return exchange.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new ProviderFailure(provider, "did not answer in time");
    } catch (ExecutionException e) {
      throw new ProviderFailure(
          provider,
          e.getCause() instanceof SSLException
              ? "failed the TLS handshake; Java may not trust its certificate"
              : "cannot be reached, or broke off its answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ProviderFailure(provider, "was not waited for, since the server is stopping");
    } finally {
      // This closes the connection of an exchange that has not ended.
      exchange.cancel(true);
    }
  }

  private static Optional<URI> onSameServer(URI from, String location) {
    try {
      return Optional.of(from.resolve(location))
          .filter(to -> from.getScheme().equals(to.getScheme()))
          .filter(to -> from.getRawAuthority().equalsIgnoreCase(to.getRawAuthority()));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static HttpRequest translate(HTTPRequest request, URI url) {
    String body = request.getBody();
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(url)
            .method(
                request.getMethod().name(),
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body))
            .header("Accept", "application/json, application/jwk-set+json");
    request
        .getHeaderMap()
        .forEach((name, values) -> builder.setHeader(name, String.join(", ", values)));
    return builder.build();
  }

  private static HTTPResponse translate(Provider provider, HttpResponse<Optional<byte[]>> answer) {
    byte[] body =
        answer.body().orElseThrow(() -> new ProviderFailure(provider, "sent more than 256 KB"));
    HTTPResponse response = new HTTPResponse(answer.statusCode());
    answer
        .headers()
        .map()
        .forEach((name, values) -> response.setHeader(name, values.toArray(String[]::new)));
    response.setBody(new String(body, UTF_8));
    return response;
  }
}
