package dev.gatehouse.store.internal.s3;

import static dev.gatehouse.store.StoreException.Kind.REJECTED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.internal.MetadataMaps;
import dev.gatehouse.store.internal.remote.HeaderText;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An object's {@code x-amz-meta-} headers: the caller's metadata under {@code m-}, and the store's
 * own. S3 changes text that is not plain ASCII, so such a value is {@code =} and its Base64.
 */
record S3Metadata(Map<String, String> headers) {
  /** The body's MD5, which S3's ETag is not always. */
  static final String MD5 = "md5";

  /** Differs for each write. */
  static final String WRITE = "write";

  /** The name of an object whose key is cut. */
  static final String NAME = "name";

  /**
   * A content type that S3's header lacks, as after a copy on SeaweedFS, which keeps the old one.
   */
  static final String TYPE = "type";

  /** The SDK's signer takes a request of this type for a stream of events, and throws. */
  private static final String EVENT_STREAM = "application/vnd.amazon.eventstream";

  private static final String CALLERS = "m-";
  private static final int MAX_BYTES = 2048;
  private static final Pattern PLAIN = Pattern.compile("(?!=)(?!.*=\\?)(?! )(?!.*  )[ -~]*(?<! )");

  /** Some servers and proxies change the case of header names. */
  S3Metadata {
    headers =
        headers.entrySet().stream()
            .collect(toMap(it -> it.getKey().toLowerCase(Locale.ROOT), Map.Entry::getValue));
  }

  static S3Metadata of(String name, Map<String, String> metadata) {
    S3Metadata meta = new S3Metadata(Map.of());
    for (var entry : MetadataMaps.withoutEmpty(metadata).entrySet()) {
      meta = meta.with(CALLERS + HeaderText.name(entry.getKey()), entry.getValue());
    }
    return KeyLayout.isCut(name) ? meta.with(NAME, name) : meta;
  }

  S3Metadata with(String field, String text) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(field, PLAIN.matcher(text).matches() ? text : "=" + base64(text));
    int size = more.entrySet().stream().mapToInt(e -> (e.getKey() + e.getValue()).length()).sum();
    if (size > MAX_BYTES) {
      throw new StoreException(REJECTED, "S3 takes at most " + MAX_BYTES + " bytes of metadata");
    }
    return new S3Metadata(more);
  }

  Optional<String> get(String field) {
    return Optional.ofNullable(headers.get(field)).map(S3Metadata::decode);
  }

  Map<String, String> metadata() {
    Map<String, String> metadata = new HashMap<>();
    headers.forEach(
        (field, value) -> {
          if (field.startsWith(CALLERS)) {
            metadata.put(HeaderText.key(field.substring(CALLERS.length())), decode(value));
          }
        });
    return metadata;
  }

  /** Keeps a content type here if it is not the one that S3 has. */
  S3Metadata withType(String type, @Nullable String atS3) {
    return type.equals(atS3) ? this : with(TYPE, type);
  }

  /** Returns what S3 is told of a content type, and will give back unchanged. */
  static String contentType(String type) {
    if (!type.chars().allMatch(c -> c >= ' ' && c <= '~')) {
      throw new StoreException(REJECTED, "S3 takes only printable ASCII as a content type");
    }
    return type.equals(EVENT_STREAM) ? "application/octet-stream" : type;
  }

  private static String base64(String text) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
  }

  /** A value that another program wrote is taken as it is. */
  private static String decode(String value) {
    try {
      return value.startsWith("=")
          ? new String(Base64.getUrlDecoder().decode(value.substring(1)), UTF_8)
          : value;
    } catch (IllegalArgumentException notBase64) {
      return value;
    }
  }
}
