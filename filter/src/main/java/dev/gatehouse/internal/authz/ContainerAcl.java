package dev.gatehouse.internal.authz;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.text.Text;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A container's read or write ACL: groups, and referrer rules in the order that they apply. */
public record ContainerAcl(Set<String> groups, List<String> referrers) {
  private static final ContainerAcl EMPTY = new ContainerAcl(Set.of(), List.of());
  private static final String REFERRER = ".r:";
  private static final Set<String> DESIGNATORS = Set.of(".r", ".ref", ".referer", ".referrer");

  /** Lenient on purpose: {@link URI} refuses URLs that browsers send. */
  private static final Pattern HOST =
      Pattern.compile("(?:[A-Za-z][A-Za-z0-9+.-]*:)?//(?:[^/?#]*@)?(?:\\[([^\\]]+)]|([^/?#:]+))");

  public static String cleanRead(String acl) {
    return clean(acl, true);
  }

  public static String cleanWrite(String acl) {
    return clean(acl, false);
  }

  private static String clean(String acl, boolean referrersAllowed) {
    return Text.commaList(acl).stream()
        .map(item -> cleanItem(item, referrersAllowed))
        .collect(joining(","));
  }

  private static String cleanItem(String item, boolean referrersAllowed) {
    int colon = item.indexOf(':');
    if (colon < 0 || !item.startsWith(".")) {
      return item;
    }
    if (!DESIGNATORS.contains(item.substring(0, colon).trim())) {
      throw new IllegalArgumentException(
          "The ACL item '" + item + "' has an unknown designator; use .r:");
    }
    if (!referrersAllowed) {
      throw new IllegalArgumentException(
          "A write ACL cannot have the referrer rule '" + item + "'");
    }
    String host = item.substring(colon + 1).trim();
    String sign = host.startsWith("-") ? "-" : "";
    host = host.substring(sign.length()).trim();
    if (host.startsWith("*") && !host.equals("*")) {
      host = host.substring(1).trim();
      // Read and written back, the rule would lose another star, or become a negation.
      if (host.startsWith("*") || host.startsWith("-")) {
        throw new IllegalArgumentException(
            "The referrer rule '" + item + "' needs a domain after its star");
      }
    }
    if (host.isEmpty() || host.equals(".")) {
      throw new IllegalArgumentException(
          "The referrer rule '" + item + "' names no host or domain");
    }
    return REFERRER + sign + host;
  }

  static ContainerAcl parse(@Nullable String cleaned) {
    if (cleaned == null || cleaned.isEmpty()) {
      return EMPTY;
    }
    Set<String> groups = new HashSet<>();
    List<String> referrers = new ArrayList<>();
    for (String item : Text.commaList(cleaned)) {
      if (item.startsWith(REFERRER)) {
        referrers.add(item.substring(REFERRER.length()).toLowerCase(Locale.ROOT));
      } else {
        groups.add(Text.percentDecodeOrKeep(item));
      }
    }
    return new ContainerAcl(groups, referrers);
  }

  boolean allowsListings() {
    return groups.contains(".rlistings");
  }

  /** The last rule that matches wins. */
  boolean allowsReferrer(@Nullable String url) {
    if (referrers.isEmpty()) {
      return false;
    }
    String host = hostOf(url);
    boolean allowed = false;
    for (String rule : referrers) {
      boolean negated = rule.startsWith("-");
      String pattern = negated ? rule.substring(1) : rule;
      if (pattern.equals("*")
          || pattern.equals(host)
          || (pattern.startsWith(".") && host.endsWith(pattern))) {
        allowed = !negated;
      }
    }
    return allowed;
  }

  private static String hostOf(@Nullable String url) {
    Matcher host = HOST.matcher(requireNonNullElse(url, ""));
    return host.lookingAt()
        ? requireNonNullElse(host.group(1), host.group(2)).toLowerCase(Locale.ROOT)
        : "unknown";
  }
}
