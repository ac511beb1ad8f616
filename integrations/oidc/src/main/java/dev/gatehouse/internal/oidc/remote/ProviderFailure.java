package dev.gatehouse.internal.oidc.remote;

import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.http.Refusal;

/** A provider is down, slow or sends garbage. The message never quotes what it sent. */
public final class ProviderFailure extends Refusal {
  /** {@code what} ends a sentence about the provider, as in "did not answer in time". */
  public ProviderFailure(Provider provider, String what) {
    super(502, "The identity provider " + provider.name() + " " + what);
  }
}
