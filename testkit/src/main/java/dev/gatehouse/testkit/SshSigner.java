package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.stream.Stream;

/**
 * A key pair that makes HTTP Signatures with the JDK's algorithms, which the filter does not use.
 */
public record SshSigner(KeyPair pair, String algorithm, String jdkAlgorithm) {
  public static SshSigner ed25519() {
    return generate("Ed25519", 255, "ed25519-sha512", "Ed25519");
  }

  public static SshSigner ecdsa(int bits, int hash) {
    return generate("EC", bits, "ecdsa-sha" + hash, "SHA" + hash + "withECDSA");
  }

  public static SshSigner rsa(int bits) {
    return generate("RSA", bits, "rsa-sha256", "SHA256withRSA");
  }

  public static String date(Instant time) {
    return DateTimeFormatter.RFC_1123_DATE_TIME.format(time.atOffset(ZoneOffset.UTC));
  }

  public String publicPem() {
    return pem("PUBLIC KEY", pair.getPublic().getEncoded());
  }

  public String privatePem() {
    return pem("PRIVATE KEY", pair.getPrivate().getEncoded());
  }

  /** Returns an {@code Authorization} header that covers lines such as {@code date: …}. */
  public String authorization(String keyId, String... lines) {
    try {
      Signature signer = Signature.getInstance(jdkAlgorithm);
      signer.initSign(pair.getPrivate());
      signer.update(String.join("\n", lines).getBytes(UTF_8));
      return "Signature keyId=\"%s\",algorithm=\"%s\",headers=\"%s\",signature=\"%s\""
          .formatted(
              keyId,
              algorithm,
              Stream.of(lines)
                  .map(line -> line.substring(0, line.indexOf(':')))
                  .collect(joining(" ")),
              Base64.getEncoder().encodeToString(signer.sign()));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static SshSigner generate(String kind, int bits, String algorithm, String jdkAlgorithm) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(kind);
      generator.initialize(bits);
      return new SshSigner(generator.generateKeyPair(), algorithm, jdkAlgorithm);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String pem(String label, byte[] der) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(der), label);
  }
}
