package dev.gatehouse.ldap.internal.login;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.internal.throttle.NotChecked;
import dev.gatehouse.ldap.internal.client.BindServer;
import dev.gatehouse.ldap.internal.client.LdapServer;
import dev.gatehouse.ldap.internal.client.SyncException;
import dev.gatehouse.ldap.internal.source.People;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One account's directory, as a node binds to it. After a failure it is left alone for a while. */
final class Directory {
  private static final Logger log = LoggerFactory.getLogger(Directory.class);
  private static final long PAUSE_MILLIS = Duration.ofSeconds(5).toMillis();
  private static final long NEVER = 0;

  /** How servers refuse a person: a wrong password, or one that is locked, expired or missing. */
  private static final Set<ResultCode> REFUSALS =
      Set.of(
          ResultCode.INVALID_CREDENTIALS,
          ResultCode.INAPPROPRIATE_AUTHENTICATION,
          ResultCode.NO_SUCH_OBJECT,
          ResultCode.CONSTRAINT_VIOLATION,
          ResultCode.UNWILLING_TO_PERFORM,
          ResultCode.INSUFFICIENT_ACCESS_RIGHTS);

  private final String account;
  private final BindServer address;
  private final LdapServer server;
  private final Clock clock;
  private final AtomicLong failedAt = new AtomicLong(NEVER);

  Directory(String account, BindServer address, Clock clock) {
    this.account = account;
    this.address = address;
    this.server = address.toServer();
    this.clock = clock;
  }

  static NotChecked unreachable() {
    return new NotChecked(
        "The directory that has this user's password cannot be reached; try again");
  }

  boolean isAt(BindServer other) {
    return address.equals(other);
  }

  boolean isDown() {
    return isRecent(failedAt.get());
  }

  /** Returns the password with which the user's own entry binds, or throws a 503 refusal. */
  Optional<String> firstRight(String dn, UUID uuid, List<String> passwords) {
    long failed = failedAt.get();
    // One login finds out whether it is back, and for the others the pause starts again.
    if (failed != NEVER && (isRecent(failed) || !failedAt.compareAndSet(failed, clock.millis()))) {
      throw unreachable();
    }
    try (LDAPConnection connection = server.connect()) {
      Optional<String> right =
          passwords.stream().filter(password -> binds(connection, dn, uuid, password)).findFirst();
      failedAt.set(NEVER);
      return right;
    } catch (SyncException e) {
      throw fail(String.valueOf(e.getMessage()));
    }
  }

  private boolean binds(LDAPConnection connection, String dn, UUID uuid, String password) {
    try {
      connection.bind(dn, password);
      // Since the last sync run the person may have been disabled, or its DN given to another.
      Entry own = connection.getEntry(dn, People.IDENTITY_AND_STATUS.toArray(String[]::new));
      if (own == null || !People.uuidOf(account, own.getParsedDN(), own).equals(uuid)) {
        log.warn(
            "{} bound, but cannot read its own entryUUID or objectGUID, or has another than at the last sync run",
            Text.printable(dn));
        return false;
      }
      return People.mayLogIn(own);
    } catch (LDAPException e) {
      if (REFUSALS.contains(e.getResultCode())) {
        return false;
      }
      // The password was sent, and a server may be slow only for a wrong one.
      throw fail("a bind gave " + LdapServer.describe(e)).counted();
    }
  }

  private NotChecked fail(String cause) {
    failedAt.set(clock.millis());
    log.warn(
        "Cannot check the passwords of {}: {}", Text.printable(account), Text.printable(cause));
    return unreachable();
  }

  private boolean isRecent(long failed) {
    return Math.abs(clock.millis() - failed) < PAUSE_MILLIS;
  }
}
