package dev.gatehouse;

import org.jspecify.annotations.Nullable;

/**
 * The stored ACLs of an account and of one container in it, as {@link Access#cleanAcl} returned
 * them. The filter picks the ones that apply. Null and empty both mean none.
 */
public record Acls(
    @Nullable String read,
    @Nullable String write,
    @Nullable String syncKey,
    @Nullable String account) {
  /** No ACL: only owners get in. */
  public static final Acls NONE = new Acls(null, null, null, null);

  /** Returns a copy with the container's {@code X-Container-Read}. */
  public Acls withRead(@Nullable String acl) {
    return new Acls(acl, write, syncKey, account);
  }

  /** Returns a copy with the container's {@code X-Container-Write}. */
  public Acls withWrite(@Nullable String acl) {
    return new Acls(read, acl, syncKey, account);
  }

  /** Returns a copy with the container's {@code X-Container-Sync-Key}. */
  public Acls withSyncKey(@Nullable String key) {
    return new Acls(read, write, key, account);
  }

  /** Returns a copy with the account's {@code X-Account-Access-Control}. */
  public Acls withAccount(@Nullable String acl) {
    return new Acls(read, write, syncKey, acl);
  }

  /** Leaves out the sync key, which is a secret. */
  @Override
  public String toString() {
    return "Acls[read=" + read + ", write=" + write + ", account=" + account + "]";
  }
}
