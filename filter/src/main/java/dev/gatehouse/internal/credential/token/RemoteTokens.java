package dev.gatehouse.internal.credential.token;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.cache.MonotonicClock;
import dev.gatehouse.internal.concurrent.SingleFlight;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.http.RemoteServer;
import dev.gatehouse.internal.identity.GroupsHeader;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.throttle.LookupLimit;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/** Validates tokens at another Gatehouse or Swauth, for {@code swauth_remote}. */
public final class RemoteTokens implements TokenValidator {
  /** There is no journal to read here, so this is how long a revocation can go unnoticed. */
  private static final long TRUST_MILLIS = 2000;

  private record Answer(TokenSession session, long askedAt) {}

  private final Cache<Token, Answer> answers = Caches.bounded();
  private final SingleFlight<Token, Optional<Answer>> questions = new SingleFlight<>();
  private final RemoteServer remote;
  private final String prefix;
  private final Clock clock;
  private final MonotonicClock monotonic;

  public RemoteTokens(Config config, Clock clock) {
    this.remote =
        new RemoteServer(
            "swauth_remote",
            config.text(Setting.SWAUTH_REMOTE),
            config.duration(Setting.SWAUTH_REMOTE_TIMEOUT));
    this.prefix = config.resellerPrefix();
    this.clock = clock;
    this.monotonic = MonotonicClock.beside(clock);
  }

  @Override
  public Optional<TokenSession> validate(Token token) {
    if (!token.isWellFormed(prefix)) {
      return Optional.empty();
    }
    Answer cached = answers.getIfPresent(token);
    Optional<Answer> answer;
    if (cached == null) {
      answer = LookupLimit.run(() -> questions.run(token, () -> ask(token)));
    } else if (monotonic.millis() - cached.askedAt() < TRUST_MILLIS) {
      answer = Optional.of(cached);
    } else {
      answer = questions.run(token, () -> ask(token));
    }
    return answer.map(Answer::session).filter(session -> session.isLiveAt(clock.millis()));
  }

  private Optional<Answer> ask(Token token) {
    long askedAt = clock.millis();
    long started = monotonic.millis();
    RemoteServer.Answer reply = remote.send("GET", "/v2/.token/" + token.text(), Map.of());
    if (reply.status() == 404 || reply.status() == 400) {
      answers.invalidate(token);
      return Optional.empty();
    }
    String ttl = reply.header("X-Auth-TTL");
    String groups = reply.header("X-Auth-Groups");
    if (!reply.isSuccess() || !ttl.matches("[0-9]{1,12}(\\.[0-9]+)?") || groups.isEmpty()) {
      throw remote.failure("answered " + reply.status() + " without a token's groups and lifetime");
    }
    long expires = askedAt + (long) (Double.parseDouble(ttl) * 1000);
    Answer answer =
        new Answer(
            new TokenSession(GroupsHeader.parse(groups, prefix).bearing(token), askedAt, expires),
            started);
    answers.put(token, answer);
    return Optional.of(answer);
  }
}
