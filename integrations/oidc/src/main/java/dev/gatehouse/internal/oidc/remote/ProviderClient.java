package dev.gatehouse.internal.oidc.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.ProviderKeys;
import dev.gatehouse.internal.cache.MonotonicClock;
import dev.gatehouse.internal.text.Json;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The only way to call a provider. Nothing is fetched before a request needs it, and each method
 * throws {@link ProviderFailure}.
 */
public final class ProviderClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_PROVIDERS = 10_000;

  private record Copies(Published<Discovery> discovery, Published<ProviderKeys> keys) {}

  private final Cache<UUID, Copies> copies =
      Caffeine.newBuilder()
          .maximumSize(MAX_PROVIDERS)
          .expireAfterAccess(Duration.ofHours(1))
          .build();
  private final WaitingThreads threads = new WaitingThreads();
  private final Fetcher fetcher;
  private final MonotonicClock clock;

  public ProviderClient(Clock clock) {
    this(clock, TIMEOUT);
  }

  ProviderClient(Clock clock, Duration timeout) {
    this.clock = MonotonicClock.beside(clock);
    this.fetcher = new Fetcher(timeout);
  }

  public Discovery discover(Provider provider) {
    return get(provider, copiesOf(provider).discovery(), any -> true, () -> discovery(provider));
  }

  /** Sends a request to a URL from {@link #discover}, and returns an answer of any status. */
  public HTTPResponse send(Provider provider, HTTPRequest request) {
    return threads.call(provider, () -> fetcher.send(provider, request));
  }

  /** Returns the keys that fit. If none does, the provider may have a new one, and is asked. */
  List<JWK> keys(Provider provider, Predicate<JWK> fits) {
    ProviderKeys keys = provider.settings().pastedKeys();
    if (keys == null) {
      keys =
          get(
              provider,
              copiesOf(provider).keys(),
              held -> held.all().stream().anyMatch(fits),
              () -> keySet(provider));
    }
    return keys.all().stream().filter(fits).toList();
  }

  private <T> T get(
      Provider provider, Published<T> document, Predicate<T> suffices, Supplier<T> fetch) {
    return document
        .peek(suffices)
        .orElseGet(() -> threads.call(provider, () -> document.get(suffices, fetch)));
  }

  private Discovery discovery(Provider provider) {
    String issuer = provider.issuer();
    return fetch(
        provider,
        "discovery document",
        Discovery.urlOf(issuer),
        json -> Discovery.parse(issuer, json));
  }

  private ProviderKeys keySet(Provider provider) {
    URI url = copiesOf(provider).discovery().get(any -> true, () -> discovery(provider)).keys();
    return fetch(provider, "key set", url, ProviderKeys::parse);
  }

  private <T> T fetch(Provider provider, String what, URI url, Function<JsonNode, T> parser) {
    HTTPResponse response = fetcher.send(provider, new HTTPRequest(HTTPRequest.Method.GET, url));
    if (response.getStatusCode() != HTTPResponse.SC_OK) {
      throw new ProviderFailure(
          provider, "answered " + response.getStatusCode() + " when asked for its " + what);
    }
    try {
      return parser.apply(Json.parseBody(response.getBody().getBytes(UTF_8)));
    } catch (IllegalArgumentException e) {
      throw new ProviderFailure(provider, "sent a " + what + " that is refused: " + e.getMessage());
    }
  }

  /** A provider keeps its uuid only as long as its issuer. */
  private Copies copiesOf(Provider provider) {
    String account = provider.account();
    return copies.get(
        provider.uuid(),
        uuid -> new Copies(new Published<>(clock, account), new Published<>(clock, account)));
  }
}
