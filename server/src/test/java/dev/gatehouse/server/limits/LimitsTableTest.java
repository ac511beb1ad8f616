package dev.gatehouse.server.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.Shell;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds {@code docs/limits.md} to the cases that {@link LimitsIT} runs. */
class LimitsTableTest {
  /** Rows that need a failing or remote store, or a look inside, with the test that has them. */
  private static final Map<String, String> ELSEWHERE =
      Map.ofEntries(
          Map.entry(
              "Logins that wait for an LDAP directory",
              "server/src/test/java/dev/gatehouse/server/internal/cli/store/ldap/LdapPasswordsIT.java#onlySixteenLoginsWaitForOneDirectory"),
          Map.entry(
              "Activity that waits for the store",
              "admin-api/src/test/java/dev/gatehouse/internal/activity/ActivityRecorderTest.java#aFloodInAnOutageCostsOnlyItsOwnAccountWhichSeesHowMuch"),
          Map.entry(
              "Lines in a page of activity",
              "admin-api/src/test/java/dev/gatehouse/internal/activity/ActivitySearchTest.java#aPageHoldsAtMostAThousandLines"),
          Map.entry(
              "Batches that one page of activity reads",
              "admin-api/src/test/java/dev/gatehouse/internal/activity/ActivitySearchTest.java#aPageEndsEarlyRatherThanReadWithoutBound"),
          Map.entry(
              "Logins, and uncached tokens, that wait for a silent store",
              "admin-api/src/test/java/dev/gatehouse/internal/persistence/OutageTest.java#aStoreThatHangsHoldsOnlySoManyThreads"),
          Map.entry(
              "Addresses, users and pairs of them whose failures are remembered",
              "filter/src/test/java/dev/gatehouse/internal/throttle/RateLimitTest.java#aCrowdIsForgottenPastTheLimit"),
          Map.entry(
              "Bodies under `/auth/` that are being read, embedded",
              "admin-api/src/test/java/dev/gatehouse/internal/http/SlowBodiesTest.java#oneAddressHoldsOnlyItsShareOfTheThreads"),
          Map.entry(
              "The time for a body under `/auth/` to arrive",
              "admin-api/src/test/java/dev/gatehouse/internal/http/SlowBodiesTest.java#aBodyThatTricklesIsCutOffAfterThirtySeconds"),
          Map.entry(
              "Unknown credentials from one address",
              "admin-api/src/test/java/dev/gatehouse/internal/throttle/MadeUpCredentialsTest.java#anAddressThatMakesUpCredentialsStopsCostingReadsAndHarmsNobodyElse"),
          Map.entry(
              "A path that rules decide on",
              "admin-api/src/test/java/dev/gatehouse/internal/authz/RuleBoundsTest.java#noRuleRunsOnAnOverlongName"),
          Map.entry(
              "Entries in each cache",
              "filter/src/test/java/dev/gatehouse/internal/cache/CachesTest.java#aCacheHoldsOneEntryForEach8KbOfHeap"),
          Map.entry(
              "An object's metadata on S3; an account's or container's",
              "storage-tests/src/test/java/dev/gatehouse/store/tests/FaultContract.java#metadataPastTheServersLimitIsRejectedWithTheCause"),
          Map.entry(
              "An object, and metadata, on Swift",
              "storage-tests/src/test/java/dev/gatehouse/store/tests/FaultContract.java#metadataPastTheServersLimitIsRejectedWithTheCause"));

  /** Too large to try. {@code docs/security.md} says so. */
  private static final Set<String> UNTESTED =
      Set.of("An object on S3; one whose metadata is changed", "Connections to S3 or Swift");

  @Test
  void eachRowHasOneCaseThatTakesAllItsFigures() throws IOException {
    Map<String, Method> cases = LimitsIT.cases();
    List<LimitRow> rows = LimitRow.all();
    assertThat(rows.stream().map(LimitRow::what))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(cases.keySet(), ELSEWHERE.keySet(), UNTESTED).flatMap(Set::stream).toList());
    assertThat(rows)
        .filteredOn(row -> cases.containsKey(row.what()))
        .allSatisfy(
            row -> assertThat(row.figures()).hasSize(cases.get(row.what()).getParameterCount()));
  }

  @Test
  void theTestsThatStandInElsewhereExist() {
    for (String test : ELSEWHERE.values()) {
      String[] fileAndMethod = test.split("#", 2);
      assertThat(Shell.ROOT.resolve(fileAndMethod[0]))
          .content(UTF_8)
          .contains("void " + fileAndMethod[1] + "(");
    }
  }
}
