package dev.gatehouse.internal.accounts.provider;

/** A component that stores something which names a provider. */
public interface ProviderListener {
  /** The provider is about to be deleted, or given another issuer. The account's lease is held. */
  void beforeProviderEnds(String account, String name);

  /** The provider stays, and is about to be written without a client. */
  default void beforeSignInEnds(String account, String name) {}
}
