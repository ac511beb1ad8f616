package dev.gatehouse;

import dev.gatehouse.internal.http.Attributes;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Optional;

/**
 * What {@code AuthFilter} knows of a request, and the callbacks that it offers to the servlet.
 * Gatehouse implements this interface, and later releases may add default methods.
 */
public interface Access {
  /**
   * Returns the access of a request that has passed the filter.
   *
   * @throws IllegalStateException if the filter is not in front of this servlet
   */
  static Access of(ServletRequest request) {
    if (request.getAttribute(Attributes.ACCESS) instanceof Access access) {
      return access;
    }
    throw new IllegalStateException("AuthFilter has not seen this request: map it to /*");
  }

  /**
   * Lets a filter that runs earlier declare a request already authorized, as for a temporary URL.
   * The grant covers this method on this path, never as an owner, and {@code allow_overrides} can
   * turn it off.
   */
  static void override(ServletRequest request) {
    request.setAttribute(Attributes.OVERRIDE, true);
  }

  /** Returns the caller, or nothing for an anonymous request. */
  Optional<Identity> identity();

  /** Returns what a storage path names, or nothing for a path that {@code routes} decides on. */
  Optional<Resource> resource();

  /** Decides on this request, given the ACLs of its account and container. */
  Decision authorize(Acls acls);

  /**
   * Decides whether this caller may use {@code method} on another resource, such as a copy's
   * source.
   */
  Decision authorize(String method, Resource resource, Acls acls);

  /**
   * Asks the policies of the caller's own account about one of the application's actions. Only a
   * rule of an active role allows it, such as {@code CAN approve /invoices/*}, and an admin needs
   * one too. The application must know that the resource belongs to that account.
   *
   * @param action such as {@code approve}; letter case counts
   * @param resource such as {@code /invoices/7}, not percent-encoded
   * @return false for an anonymous request, and on a node without a store
   * @throws IllegalArgumentException if the action is blank, or the resource does not start with a
   *     slash
   * @throws dev.gatehouse.store.StoreException if the store cannot answer
   */
  default boolean can(String action, String resource) {
    return false;
  }

  /** Returns what is kept for buckets, on a node with a store and {@code bucket_names}. */
  default Optional<Buckets> buckets() {
    return Optional.empty();
  }

  /** Returns the keys of temporary URLs and of container sync, on a node with a store. */
  default Optional<StorageKeys> storageKeys() {
    return Optional.empty();
  }

  /**
   * Checks an ACL that a client sent, and returns the form to store.
   *
   * @param header {@code X-Container-Read}, {@code X-Container-Write} or {@code
   *     X-Account-Access-Control}, in any letter case
   * @param value the header's text, already decoded from UTF-8
   * @throws IllegalArgumentException if the ACL is malformed, or public in a bucket that blocks
   *     that, with a message fit for a 400 reply
   */
  String cleanAcl(String header, String value);

  /**
   * Mints macaroons for the caller, one for each method of the policy.
   *
   * @throws IllegalStateException unless the caller sent a token, which a JWT is not, to a node
   *     with a store
   * @throws IllegalArgumentException if the policy is past this server's limits
   */
  Map<String, String> mintMacaroons(ScopePolicy policy);

  /**
   * Like {@link #mintMacaroons}, but hands them to a browser as cookies that scripts cannot read.
   */
  void setMacaroonCookies(ScopePolicy policy, HttpServletResponse response);

  /**
   * Signs a locator for the caller's token. The servlet must know that the caller may read the
   * block.
   *
   * @throws IllegalStateException unless the caller sent a token or a JWT
   * @throws IllegalArgumentException if the locator is malformed
   */
  String signLocator(String locator);

  /**
   * Returns the text of the caller's credentials file for {@code aws} or {@code gcp}, if it has
   * one. A node without a store has none.
   *
   * @throws dev.gatehouse.store.StoreException if the store cannot answer
   */
  Optional<String> cloudCredentials(String provider);
}
