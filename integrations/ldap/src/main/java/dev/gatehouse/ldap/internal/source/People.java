package dev.gatehouse.ldap.internal.source;

import static java.util.stream.Collectors.joining;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import dev.gatehouse.internal.accounts.password.PasswordHasher;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** Which user a person of an ordinary directory is. A sync run and a login must agree on that. */
public final class People {
  private static final String ENTRY_UUID = "entryUUID";
  private static final String OBJECT_GUID = "objectGUID";

  public static final List<String> IDENTITY_AND_STATUS =
      Stream.concat(EntryStatus.ATTRIBUTES.stream(), Stream.of(ENTRY_UUID, OBJECT_GUID)).toList();

  /** As OpenLDAP's password policy, Active Directory and FreeIPA name it. */
  static final List<String> PASSWORD_CHANGED =
      List.of("pwdChangedTime", "pwdLastSet", "krbLastPwdChange");

  private People() {}

  public static UUID accountUuid(String account) {
    return Uuids.derive("ldap/" + account);
  }

  /** One person may be a user of several accounts, and each of those users needs its own uuid. */
  public static UUID uuidOf(String account, DN dn, Entry person) {
    String entry =
        Optional.ofNullable(person.getAttributeValue(ENTRY_UUID))
            .map(uuid -> uuid.toLowerCase(Locale.ROOT))
            .or(
                () ->
                    Optional.ofNullable(person.getAttributeValueBytes(OBJECT_GUID))
                        .map(HexFormat.of()::formatHex))
            .orElseGet(dn::toNormalizedString);
    return Uuids.derive(accountUuid(account) + "/" + entry);
  }

  public static boolean mayLogIn(Entry person) {
    return Set.of(EntryStatus.ENABLED, EntryStatus.UNKNOWN).contains(EntryStatus.of(person));
  }

  /** Returns a user's auth, which changes with its password, so that its tokens end. */
  static String authOf(UUID user, Entry person) {
    return PasswordHasher.inDirectory(
        PASSWORD_CHANGED.stream()
            .map(person::getAttributeValue)
            .collect(joining(" ", user + " ", "")));
  }
}
