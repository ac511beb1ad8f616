package dev.gatehouse.storage.internal.digest;

import dev.gatehouse.storage.internal.core.EndCheckedBody;
import java.io.InputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.function.Supplier;

/**
 * The checksum of an object or a part.
 *
 * @param value in base64. A checksum of the checksums of parts ends in a hyphen and their count.
 */
public record Checksum(ChecksumAlgorithm algorithm, String value) {
  public static final String COMPOSITE = "COMPOSITE";
  public static final String FULL_OBJECT = "FULL_OBJECT";

  public static Checksum composite(ChecksumAlgorithm algorithm, List<Checksum> parts) {
    MessageDigest digest = algorithm.start();
    parts.forEach(part -> digest.update(Base64.getDecoder().decode(part.value())));
    return new Checksum(algorithm, of(algorithm, digest).value() + "-" + parts.size());
  }

  static Checksum of(ChecksumAlgorithm algorithm, MessageDigest digest) {
    return new Checksum(algorithm, Base64.getEncoder().encodeToString(digest.digest()));
  }

  public String type() {
    return value.contains("-") ? COMPOSITE : FULL_OBJECT;
  }

  /** Clients give a composite checksum with or without its count. */
  public boolean isGivenAs(Checksum given) {
    return algorithm == given.algorithm()
        && (value.equals(given.value()) || value.startsWith(given.value() + "-"));
  }

  /** Returns a body that throws in place of ending, unless it has this checksum. */
  public InputStream require(InputStream body, Supplier<RuntimeException> mismatch) {
    MessageDigest digest = algorithm.start();
    return new EndCheckedBody(
        new DigestInputStream(body, digest),
        () -> {
          if (!equals(of(algorithm, digest))) {
            throw mismatch.get();
          }
        });
  }
}
