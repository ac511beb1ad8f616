package dev.gatehouse.internal.accounts.password;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.KeyType;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.text.HiddenCharacters;
import dev.gatehouse.internal.text.Spelling;
import dev.gatehouse.internal.text.UnicodeForms;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hashes and verifies passwords. An {@code auth} is the stored {@code <type>:<encoded>}. */
public final class PasswordHasher {
  /** Marks the auth of a user that never had a password. Older nodes see only a hash. */
  private static final byte[] UNSET_SALT = "no password yet.".getBytes(US_ASCII);

  private static final String UNSET_PREFIX = unset().replaceFirst("[^$]*$", "");

  /** Marks the auth of a user whose password a directory checks, in the same way. */
  private static final byte[] DIRECTORY_SALT = "in the directory".getBytes(US_ASCII);

  private static final String DIRECTORY_PREFIX = inDirectory("").replaceFirst("[^$]*$", "");

  private final PasswordPolicy policy;
  private final Map<String, KeyType> types = new TreeMap<>();
  private final KeyType preferred;
  private final String decoy;

  /** A quick digest of the password that last matched each auth, to skip the slow hash. */
  private final Cache<String, String> verified = Caches.bounded();

  private final String pepper = Secrets.randomHex();

  /** Throws {@link IllegalArgumentException} if {@code auth_type} names no type. */
  public PasswordHasher(Config config, List<KeyType> added) {
    policy = PasswordPolicy.of(config);
    String salt = config.find(Setting.AUTH_TYPE_SALT).orElse(null);
    add(new Argon2idKeyType());
    add(new PlaintextKeyType());
    add(new ShaKeyType("sha1", "SHA-1", 40, salt));
    add(new ShaKeyType("sha512", "SHA-512", 128, salt));
    ServiceLoader.load(KeyType.class).forEach(this::add);
    added.forEach(this::add);

    String name = config.text(Setting.AUTH_TYPE).toLowerCase(Locale.ROOT);
    KeyType chosen = types.get(name);
    if (chosen == null) {
      throw new IllegalArgumentException(
          "auth_type '"
              + name
              + "' is unknown; the nearest valid one is '"
              + Spelling.nearest(name, types.keySet())
              + "'");
    }
    preferred = chosen;
    decoy =
        preferred instanceof Argon2idKeyType
            ? Argon2idKeyType.unmatchable()
            : preferred.encode(Secrets.randomHex());
  }

  private void add(KeyType type) {
    if (!type.name().matches("[a-z0-9_-]+") || types.putIfAbsent(type.name(), type) != null) {
      throw new IllegalArgumentException(
          "the key type name '" + type.name() + "' is taken or not a lower-case word");
    }
  }

  /**
   * Returns the auth for a password: {@code current} if that already stands for it in the preferred
   * type. The password is hashed as it was typed, which is all that an older node tries at login.
   *
   * @throws Refusal if {@link #checkNew} does, unless the password is the current one
   */
  public String encode(String password, @Nullable String current) {
    if (current != null
        && typeOf(current).equals(preferred)
        && matches(current, List.of(password))) {
      return current;
    }
    if (HiddenCharacters.find(password).isPresent()
        && (current == null || !matches(current, List.of(password)))) {
      checkNew(password);
    }
    return preferred.name() + ":" + preferred.encode(password);
  }

  /** Refuses a password that its user could not type. */
  public static void checkNew(String password) {
    Optional<String> problem = HiddenCharacters.find(password);
    if (problem.isPresent()) {
      throw Refusal.badRequest("A new password cannot " + problem.get());
    }
  }

  /** Returns an auth that no password matches: Argon2id, since other hashes can sign. */
  public static String unmatchable() {
    return "argon2id:" + Argon2idKeyType.unmatchable();
  }

  /** Like {@link #unmatchable}, for a user that has yet to choose its first password. */
  public static String unset() {
    return "argon2id:" + Argon2idKeyType.format(UNSET_SALT, Secrets.randomBytes(32));
  }

  public static boolean isUnset(String auth) {
    return auth.startsWith(UNSET_PREFIX);
  }

  /**
   * Like {@link #unmatchable}, for a user whose password {@link DirectoryPasswords} checks.
   *
   * @param version changes when the password does, and is no secret
   */
  public static String inDirectory(String version) {
    return "argon2id:"
        + Argon2idKeyType.format(
            DIRECTORY_SALT, HexFormat.of().parseHex(Secrets.hexDigest("SHA-256", version)));
  }

  public static boolean isInDirectory(String auth) {
    return auth.startsWith(DIRECTORY_PREFIX);
  }

  public PasswordPolicy policy() {
    return policy;
  }

  /** Throws {@link IllegalArgumentException} with a clause that does not quote the auth. */
  public void validate(String auth) {
    typeOf(auth).validate(encoded(auth));
  }

  /** Returns whether one of the passwords has matched before, which takes no slow hash to know. */
  public boolean remembers(String auth, List<String> passwords) {
    return matchedBefore(auth, withOtherForm(passwords));
  }

  private boolean matchedBefore(String auth, List<String> passwords) {
    String known = verified.getIfPresent(auth);
    return known != null
        && passwords.stream().anyMatch(form -> Secrets.equal(quickDigest(auth, form), known));
  }

  /**
   * Returns whether one of the passwords matches. Every failure pays for the preferred type's hash,
   * so that its time does not tell whether the user exists.
   *
   * @param auth null for an unknown user
   */
  public boolean verify(@Nullable String auth, List<String> passwords) {
    List<String> forms = withOtherForm(passwords);
    if (auth != null && matches(auth, forms)) {
      return true;
    }
    if (auth == null || !typeOf(auth).equals(preferred)) {
      forms.forEach(password -> preferred.matches(password, decoy));
    }
    return false;
  }

  /** Adds the first password's other Unicode form: one more hash at most, none for ASCII. */
  private static List<String> withOtherForm(List<String> passwords) {
    if (passwords.isEmpty()) {
      return passwords;
    }
    String other = UnicodeForms.other(passwords.get(0));
    return other.equals(passwords.get(0))
        ? passwords
        : Stream.concat(passwords.stream(), Stream.of(other)).toList();
  }

  private boolean matches(String auth, List<String> passwords) {
    if (matchedBefore(auth, passwords)) {
      return true;
    }
    for (String password : passwords) {
      // Whoever sends a hash can give it a marking salt, and the marks exempt from other checks.
      if (typeOf(auth).matches(password, encoded(auth)) && !isUnset(auth) && !isInDirectory(auth)) {
        verified.put(auth, quickDigest(auth, password));
        return true;
      }
    }
    return false;
  }

  private String quickDigest(String auth, String password) {
    return Secrets.sha256(pepper + auth + password);
  }

  private KeyType typeOf(String auth) {
    KeyType type =
        types.get(auth.substring(0, Math.max(0, auth.indexOf(':'))).toLowerCase(Locale.ROOT));
    if (type == null) {
      throw new IllegalArgumentException(
          "a password hash is <type>:<value>, with a type among " + types.keySet());
    }
    return type;
  }

  private static String encoded(String auth) {
    return auth.substring(auth.indexOf(':') + 1);
  }
}
