package dev.gatehouse.internal.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** An AES-256-GCM key. Each value is bound to a context, and decrypts in no other. */
public final class EncryptionKey {
  private static final int KEY_BYTES = 32;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;

  private final SecretKey key;

  public EncryptionKey(byte[] material) {
    if (material.length != KEY_BYTES) {
      throw new IllegalArgumentException("its key is not " + KEY_BYTES + " bytes long");
    }
    key = new SecretKeySpec(material, "AES");
  }

  public static EncryptionKey random() {
    return new EncryptionKey(Secrets.randomBytes(KEY_BYTES));
  }

  /** Stretches a passphrase, which a person may have chosen. */
  public static EncryptionKey derive(String passphrase, String salt) {
    return new EncryptionKey(Argon2.STANDARD.hash(passphrase, salt.getBytes(UTF_8), KEY_BYTES));
  }

  public byte[] material() {
    return key.getEncoded();
  }

  /** Returns the nonce and the cipher text, in URL-safe base64. */
  public String encrypt(byte[] value, String context) {
    byte[] nonce = Secrets.randomBytes(NONCE_BYTES);
    try {
      byte[] encrypted = cipher(Cipher.ENCRYPT_MODE, nonce, context).doFinal(value);
      byte[] whole =
          ByteBuffer.allocate(NONCE_BYTES + encrypted.length).put(nonce).put(encrypted).array();
      return Base64.getUrlEncoder().withoutPadding().encodeToString(whole);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns nothing if the value was changed, or is for another key or another context. */
  public Optional<byte[]> decrypt(String encrypted, String context) {
    try {
      byte[] whole = Base64.getUrlDecoder().decode(encrypted);
      if (whole.length < NONCE_BYTES + TAG_BITS / 8) {
        return Optional.empty();
      }
      Cipher cipher = cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(whole, NONCE_BYTES), context);
      return Optional.of(cipher.doFinal(whole, NONCE_BYTES, whole.length - NONCE_BYTES));
    } catch (AEADBadTagException | IllegalArgumentException e) {
      return Optional.empty();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private Cipher cipher(int mode, byte[] nonce, String context) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
    cipher.updateAAD(context.getBytes(UTF_8));
    return cipher;
  }
}
