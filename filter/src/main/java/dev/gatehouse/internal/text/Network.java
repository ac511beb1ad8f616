package dev.gatehouse.internal.text;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An IP address, or a CIDR range of them. IPv4 is held in its IPv6-mapped form, so that both
 * spellings of an address are equal.
 *
 * @param bits how many of the 128 leading bits count
 */
public record Network(long high, long low, int bits) {
  private static final Pattern V6 = Pattern.compile("[\\p{XDigit}]{0,4}:[\\p{XDigit}:.]{1,44}");
  private static final long MAPPED = 0xFFFF_0000_0000L;

  /** Reads {@code 10.0.0.0/8}, {@code fd00::/8} or one address. No name is ever looked up. */
  public static Optional<Network> parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return address(text);
    }
    String length = text.substring(slash + 1);
    int skipped = text.contains(":") ? 0 : 96;
    if (!length.matches("[0-9]{1,3}") || skipped + Integer.parseInt(length) > 128) {
      return Optional.empty();
    }
    return address(text.substring(0, slash))
        .map(first -> first.widenedTo(skipped + Integer.parseInt(length)));
  }

  /** Reads one address, also in brackets or with a zone, as containers give it. */
  public static Optional<Network> address(String text) {
    String bare =
        text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
    if (bare.indexOf(':') < 0) {
      return v4(bare);
    }
    int zone = bare.indexOf('%');
    String v6 = zone < 0 ? bare : bare.substring(0, zone);
    return V6.matcher(v6).matches() ? v6(v6) : Optional.empty();
  }

  /** Behind a proxy every request comes here, and a pattern would cost as much as its token. */
  private static Optional<Network> v4(String text) {
    long address = 0;
    int end = -1;
    for (int octets = 0; octets < 4; octets++) {
      int start = end + 1;
      end = Text.indexOrEnd(text, '.', start);
      int octet = octet(text, start, end);
      if (octet < 0) {
        return Optional.empty();
      }
      address = address << 8 | octet;
    }
    return end == text.length()
        ? Optional.of(new Network(0, MAPPED | address, 128))
        : Optional.empty();
  }

  /** Returns -1 for anything but 0 to 255 without a leading zero, which some take for octal. */
  private static int octet(String text, int start, int end) {
    int value = 0;
    for (int at = start; at < end; at++) {
      int digit = text.charAt(at) - '0';
      value = 10 * value + digit;
      if (digit < 0 || digit > 9 || value > 255 || (value == 0 && at + 1 < end)) {
        return -1;
      }
    }
    return start < end ? value : -1;
  }

  private static Optional<Network> v6(String text) {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(InetAddress.getByName("[" + text + "]").getAddress());
      return Optional.of(
          bytes.remaining() == 4
              ? new Network(0, MAPPED | Integer.toUnsignedLong(bytes.getInt()), 128)
              : new Network(bytes.getLong(), bytes.getLong(), 128));
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  /** Returns whether the text is an address in one of the ranges. */
  public static boolean anyContains(List<Network> ranges, String address) {
    Network one = address(address).orElse(null);
    if (one == null) {
      return false;
    }
    for (Network range : ranges) {
      if (range.contains(one)) {
        return true;
      }
    }
    return false;
  }

  public boolean isV4() {
    return bits >= 96 && high == 0 && (low & mask(32)) == MAPPED;
  }

  /** Returns the range that shares this many leading bits. */
  public Network widenedTo(int leadingBits) {
    return new Network(high & mask(leadingBits), low & mask(leadingBits - 64), leadingBits);
  }

  public boolean contains(Network other) {
    return other.bits >= bits
        && (other.high & mask(bits)) == high
        && (other.low & mask(bits - 64)) == low;
  }

  private static long mask(int ones) {
    return ones <= 0 ? 0 : -1L << (64 - Math.min(ones, 64));
  }
}
