package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.Access;
import dev.gatehouse.storage.internal.core.Metadata;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.storage.internal.large.DynamicManifest;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The headers that carry {@link Metadata}, at each of Swift's three levels. */
enum MetadataHeaders {
  ACCOUNT("x-account-meta-", Metadata.ACCOUNT_ACL),
  CONTAINER("x-container-meta-", Metadata.READ_ACL, Metadata.WRITE_ACL, Metadata.SYNC_KEY),
  OBJECT(
      "x-object-meta-",
      "cache-control",
      "content-disposition",
      "content-encoding",
      "content-language",
      "expires",
      DynamicManifest.HEADER,
      "x-robots-tag");

  private static final Set<String> ACLS =
      Set.of(Metadata.ACCOUNT_ACL, Metadata.READ_ACL, Metadata.WRITE_ACL);
  private static final Pattern OWNERS_ONLY =
      Pattern.compile(
          "x-account-access-control|x-container-(read|write|sync-key|sync-to)"
              + "|x-(account|container)-meta-temp-url-key(-2)?");
  private static final Pattern WORD_START = Pattern.compile("(?<![a-z])[a-z]");
  private static final String REMOVE = "x-remove-";

  private final String metadataPrefix;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<String> systemHeaders;

  MetadataHeaders(String metadataPrefix, String... systemHeaders) {
    this.metadataPrefix = metadataPrefix;
    this.systemHeaders = Set.of(systemHeaders);
  }

  /**
   * Returns the metadata that a request sets, with an empty value for each that it removes. As in
   * Swift, a privileged header from anyone but an owner is dropped without an error.
   */
  Metadata read(Exchange exchange, boolean owner) {
    Map<String, String> user = new HashMap<>();
    Map<String, String> system = new HashMap<>();
    for (String sent : exchange.headerNames()) {
      boolean removes = this != OBJECT && sent.startsWith(REMOVE);
      String header = removes ? "x-" + sent.substring(REMOVE.length()) : sent;
      if (!mayUse(header, owner)) {
        continue;
      }
      MissingFeatures.refuseHeader(exchange, sent);
      // Of a value and its removal in one request, the value wins.
      if (header.startsWith(metadataPrefix)) {
        user.put(header.substring(metadataPrefix.length()), exchange.header(header).orElse(""));
      } else if (systemHeaders.contains(header)) {
        system.put(header, systemValue(exchange, header));
      }
    }
    SwiftLimits.checkMetadata(user);
    return StorageRefusal.unlessValid(() -> new Metadata(user, system));
  }

  /** Like {@link #read}, for changes that must leave {@code current} within the limits too. */
  Metadata readChanges(Exchange exchange, boolean owner, Metadata current) {
    Metadata changes = read(exchange, owner);
    SwiftLimits.checkMetadata(current.with(changes).user());
    return changes;
  }

  void write(Exchange exchange, boolean owner, Metadata metadata) {
    Map<String, String> headers = new HashMap<>(metadata.system());
    headers.keySet().retainAll(systemHeaders);
    metadata.user().forEach((name, value) -> headers.put(metadataPrefix + name, value));
    headers.forEach(
        (header, value) -> {
          if (mayUse(header, owner)) {
            exchange.set(titleCase(header), value);
          }
        });
  }

  static String titleCase(String header) {
    return WORD_START.matcher(header).replaceAll(first -> first.group().toUpperCase(Locale.ROOT));
  }

  private static boolean mayUse(String header, boolean owner) {
    return owner || !OWNERS_ONLY.matcher(header).matches();
  }

  private static String systemValue(Exchange exchange, String header) {
    Optional<String> value = exchange.header(header);
    if (value.isPresent() && ACLS.contains(header)) {
      Access access = Access.of(exchange.request());
      return StorageRefusal.unlessValid(() -> access.cleanAcl(header, value.get()));
    }
    return value.orElse("");
  }
}
