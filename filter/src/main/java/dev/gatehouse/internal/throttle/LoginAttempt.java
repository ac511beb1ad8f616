package dev.gatehouse.internal.throttle;

import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.text.Network;
import dev.gatehouse.internal.text.Text;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One try at a user's password, and the parties that answer for it. */
final class LoginAttempt {
  private static final int MAX_NAME_LENGTH = 64;

  final String user;
  final String address;
  final String pair;
  final RequestTrace trace;

  /** Empty for a signature, which is checked with no hash. */
  final List<String> passwords;

  /** Whether the passwords are those that last worked for this pair; null until that matters. */
  @Nullable Boolean familiar;

  LoginAttempt(String name, List<String> passwords, RequestTrace trace) {
    // A directory server takes these spellings for one name, so they share one rate limit.
    String normal = Text.isAscii(name) ? name : Normalizer.normalize(name, Normalizer.Form.NFKC);
    String folded = normal.toLowerCase(Locale.ROOT).replace(" ", "");
    this.user = folded.length() > MAX_NAME_LENGTH ? Secrets.sha256(folded) : folded;
    this.address = networkOf(trace.address());
    this.pair = address + " " + user;
    this.passwords = passwords;
    this.trace = trace;
  }

  String guess() {
    return String.join("\0", passwords);
  }

  boolean repeats(LoginAttempt other) {
    return pair.equals(other.pair) && Secrets.equal(guess(), other.guess());
  }

  /** Whoever has one IPv6 address has its whole /64. */
  static String networkOf(String address) {
    if (address.indexOf(':') < 0) {
      return address;
    }
    return Network.address(address)
        .map(one -> one.isV4() ? Long.toHexString(one.low()) : Long.toHexString(one.high()) + "/64")
        .orElse(address);
  }
}
