package dev.gatehouse.storage.internal.swift;

import static java.util.Map.entry;

import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import java.util.Map;

/** The parts of Swift that this server lacks. Asking for one is refused, never ignored. */
final class MissingFeatures {
  private static final String EXPIRY = "expiring objects";
  private static final String VERSIONS = "object versions";
  private static final String SYMLINKS = "symlinks";
  private static final String QUOTAS = "quotas";
  private static final String WEBSITES = "static websites";
  private static final String CORS = "CORS";

  private static final Map<String, String> BY_HEADER =
      Map.ofEntries(
          entry("x-static-large-object", "large objects without ?multipart-manifest=put"),
          entry("x-delete-at", EXPIRY),
          entry("x-delete-after", EXPIRY),
          entry("x-versions-location", VERSIONS),
          entry("x-history-location", VERSIONS),
          entry("x-versions-enabled", VERSIONS),
          entry("x-symlink-target", SYMLINKS),
          entry("x-symlink-target-account", SYMLINKS),
          entry("x-symlink-target-etag", SYMLINKS),
          entry("x-account-meta-quota-bytes", QUOTAS),
          entry("x-account-quota-bytes", QUOTAS),
          entry("x-account-quota-count", QUOTAS),
          entry("x-container-meta-quota-bytes", QUOTAS),
          entry("x-container-meta-quota-count", QUOTAS),
          entry("x-container-meta-web-index", WEBSITES),
          entry("x-container-meta-web-error", WEBSITES),
          entry("x-container-meta-web-listings", WEBSITES),
          entry("x-container-meta-web-listings-css", WEBSITES),
          entry("x-container-meta-web-listings-label", WEBSITES),
          entry("x-container-meta-web-directory-type", WEBSITES),
          entry("x-container-meta-access-control-allow-origin", CORS),
          entry("x-container-meta-access-control-expose-headers", CORS),
          entry("x-container-meta-access-control-max-age", CORS),
          entry("x-container-sync-to", "syncing to other containers"),
          entry("x-storage-policy", "storage policies"));

  private static final Map<String, String> BY_PARAMETER =
      Map.of(
          "extract-archive", "archive extraction",
          "part-number", "reading large objects by part",
          "version-id", VERSIONS);

  private MissingFeatures() {}

  /** Lets a header through if it only turns its feature off. */
  static void refuseHeader(Exchange exchange, String header) {
    String feature = BY_HEADER.get(header);
    // The filter does CORS, if it has the store.
    if (feature == null || (feature.equals(CORS) && exchange.access().buckets().isPresent())) {
      return;
    }
    String value = exchange.header(header).orElse("");
    boolean asks =
        switch (header) {
          case "x-versions-enabled" -> Exchange.isTrue(value);
          case "x-storage-policy" ->
              !value.isEmpty() && !value.equalsIgnoreCase(ContainerRequests.POLICY);
          default -> !value.isEmpty();
        };
    if (asks) {
      throw refusal(feature, MetadataHeaders.titleCase(header));
    }
  }

  static void refuseParameters(Exchange exchange) {
    BY_PARAMETER.forEach(
        (parameter, feature) -> {
          if (exchange.parameter(parameter).isPresent()) {
            throw refusal(feature, "?" + parameter);
          }
        });
    // A listing may ask for them, since each object has just the version that is listed.
    if (exchange.parameter("versions").isPresent()
        && !(exchange.isHead() || exchange.method().equals("GET"))) {
      throw refusal(VERSIONS, "?versions");
    }
  }

  static void refusePreflight(Exchange exchange) {
    if (exchange.header("Origin").isPresent()) {
      throw refusal(CORS, "Origin");
    }
  }

  /** The status is 400 and not 501, because Swift's client retries any 5xx for half a minute. */
  static StorageRefusal refusal(String feature, String trigger) {
    return new StorageRefusal(400, "Not supported: " + feature + " (" + trigger + ")");
  }
}
