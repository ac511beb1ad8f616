package dev.gatehouse.internal.credential.tempurl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gatehouse.Resource;
import dev.gatehouse.fuzz.Fuzzer;

/** No query passes but one with the terms that the seeds were signed for. */
public final class TempUrlFuzzer implements Fuzzer {
  private static final Resource OBJECT = new Resource("AUTH_p1", "c", "o");

  @Override
  public boolean accepts(String input) {
    TempUrl url = TempUrl.isIn(input) ? TempUrl.parse(input).orElse(null) : null;
    boolean signed =
        url != null
            && url.admits("127.0.0.1")
            && url.messagesFor("GET", OBJECT).stream()
                .anyMatch(message -> url.signature().signs(message, "mykey"));
    if (signed) {
      assertEquals(2_000_000_000L, url.expires());
    }
    return signed;
  }
}
