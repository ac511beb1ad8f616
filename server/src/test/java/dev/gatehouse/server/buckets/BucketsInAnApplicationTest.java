package dev.gatehouse.server.buckets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.Access;
import dev.gatehouse.Acls;
import dev.gatehouse.AuthFilter;
import dev.gatehouse.Decision;
import dev.gatehouse.Settings;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestServer;
import dev.gatehouse.testkit.WatchedServer;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.EnumSet;
import org.junit.jupiter.api.Test;

/** Another application on the same store, with the ways in that need no credential. */
class BucketsInAnApplicationTest extends BucketFixture {
  private static final Filter OVERRIDES =
      (request, response, chain) -> {
        if (((HttpServletRequest) request).getHeader("Override") != null) {
          Access.override(request);
        }
        chain.doFilter(request, response);
      };

  private static final Filter ANSWERS =
      (request, response, chain) -> {
        Decision decision = Access.of(request).authorize(Acls.NONE.withSyncKey("sync"));
        ((HttpServletResponse) response).setHeader("Reason", decision.reason());
      };

  @Test
  void aDenyHoldsAgainstOverridesAndSyncKeysAndTheBlockAgainstGuests() {
    putPolicy(statement("Deny", ANYONE, "GetObject", "/secret")).expect(204);
    key.send("PUT", bucket + "-open").expect(200);
    key.request("PUT", bucket + "?publicAccessBlock")
        .body(
            "<PublicAccessBlockConfiguration><IgnorePublicAcls>true</IgnorePublicAcls></PublicAccessBlockConfiguration>")
        .send()
        .expect(200);
    try (TestServer application = application()) {
      Http http = application.http();
      String path = owner.storagePath() + bucket;
      assertThat(reason(http.get(path + "/o").header("Override", "1"))).contains("earlier filter");
      assertThat(reason(http.get(path + "/secret").header("Override", "1"))).contains("DenyIt");
      assertThat(reason(syncing(http.get(path + "/o")))).contains("sync key matches");
      assertThat(reason(syncing(http.get(path + "/secret")))).contains("DenyIt");
      assertThat(reason(http.get(path + "-open/o"))).contains("guest");
      assertThat(reason(http.get(path + "/o"))).contains("needs a credential");
    }
  }

  private TestServer application() {
    Settings settings =
        Settings.builder()
            .store(server.files)
            .set("secret_key", WatchedServer.SECRET_KEY)
            .set("guest", "true")
            .set("allow_overrides", "true")
            .authorization(Settings.Authorization.DELEGATE)
            .bucketNames(Settings.BucketNames.ACCOUNT)
            .build();
    EnumSet<DispatcherType> requests = EnumSet.of(DispatcherType.REQUEST);
    return new TestServer(
        "",
        http -> {},
        context -> {
          context.addFilter(OVERRIDES, "/*", requests);
          context.addFilter(new AuthFilter(settings), "/*", requests);
          context.addFilter(ANSWERS, "/*", requests);
        });
  }

  private static Http.Request syncing(Http.Request request) {
    return request.header("X-Container-Sync-Key", "sync").header("X-Timestamp", "1");
  }

  private static String reason(Http.Request request) {
    return request.send().header("Reason");
  }
}
