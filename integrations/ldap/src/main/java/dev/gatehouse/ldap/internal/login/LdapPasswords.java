package dev.gatehouse.ldap.internal.login;

import com.github.benmanes.caffeine.cache.Cache;
import dev.gatehouse.internal.accounts.password.DirectoryPasswords;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.concurrent.FairShare;
import dev.gatehouse.internal.crypto.Secrets;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.throttle.NotChecked;
import dev.gatehouse.ldap.internal.client.BindServer;
import dev.gatehouse.ldap.internal.sync.BindState;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Checks passwords with the directory that the replicator has recorded for the user's account. */
final class LdapPasswords implements DirectoryPasswords {
  /** Spares a bind for each request of a client that always sends its password. */
  private static final long REMEMBER_MILLIS = Duration.ofMinutes(1).toMillis();

  /** One account gets half of these. */
  private static final int MAX_BINDS = 32;

  private record Verified(String digest, long at) {}

  private final Function<String, BindState> stateOfAccount;
  private final Clock clock;
  private final FairShare binds = new FairShare(MAX_BINDS);
  private final Map<String, Directory> directories = new ConcurrentHashMap<>();
  private final Cache<UserName, Verified> verified = Caches.bounded();
  private final String pepper = Secrets.randomHex();

  LdapPasswords(Function<String, BindState> stateOfAccount, Clock clock) {
    this.stateOfAccount = stateOfAccount;
    this.clock = clock;
  }

  @Override
  public boolean remembers(User user, List<String> passwords) {
    Optional<Verified> last = lastVerified(user);
    return last.isPresent()
        && passwords.stream()
            .anyMatch(password -> Secrets.equal(digest(user, password), last.get().digest()));
  }

  @Override
  public void refuseIfDown(User user) {
    Directory directory = directories.get(user.name().account());
    if (directory != null && directory.isDown() && lastVerified(user).isEmpty()) {
      throw Directory.unreachable();
    }
  }

  @Override
  public boolean verify(User user, List<String> passwords) {
    boolean comparable = lastVerified(user).isPresent();
    if (remembers(user, passwords)) {
      return true;
    }
    try {
      return bind(user, passwords.stream().filter(LdapPasswords::mayBeSent).toList());
    } catch (NotChecked refusal) {
      // The client has learnt that its password is not the remembered one, so that was a guess.
      throw comparable ? refusal.counted() : refusal;
    }
  }

  /** A bind without a password is anonymous, and succeeds. Some servers stop reading at a NUL. */
  private static boolean mayBeSent(String password) {
    return !password.isEmpty() && password.indexOf('\0') < 0;
  }

  @SuppressWarnings("try") // The permit is only held.
  private boolean bind(User user, List<String> passwords) {
    UserName name = user.name();
    UUID uuid = user.storedUuid();
    if (passwords.isEmpty() || uuid == null) {
      return false;
    }
    BindState state = stateOfAccount.apply(name.account());
    String dn = state.dnOf(uuid).orElse(null);
    BindServer server = dn == null ? null : state.server().orElse(null);
    if (dn == null || server == null) {
      return false;
    }
    try (FairShare.Permit permit = takePermit(name)) {
      long asked = clock.millis();
      Optional<String> right = directoryOf(name.account(), server).firstRight(dn, uuid, passwords);
      right.ifPresent(password -> verified.put(name, new Verified(digest(user, password), asked)));
      return right.isPresent();
    }
  }

  private FairShare.Permit takePermit(UserName name) {
    return binds
        .tryTake(FairShare.Holder.user(name.account(), name.user()), 1)
        .orElseThrow(
            () -> new NotChecked("Too many logins are waiting for the directory; try again"));
  }

  private Directory directoryOf(String account, BindServer server) {
    return directories.compute(
        account,
        (same, known) ->
            known != null && known.isAt(server) ? known : new Directory(account, server, clock));
  }

  private Optional<Verified> lastVerified(User user) {
    long now = clock.millis();
    return Optional.ofNullable(verified.getIfPresent(user.name()))
        .filter(last -> last.at() <= now && now < last.at() + REMEMBER_MILLIS);
  }

  /** With the generation, so that any change that ends the user's tokens ends this too. */
  private String digest(User user, String password) {
    return Secrets.sha256(pepper + user.generation() + "\0" + password);
  }
}
