package dev.gatehouse.internal.identity;

import dev.gatehouse.internal.cache.Caches;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Caller} proved itself.
 *
 * @param source its user as it was then, unless another server vouches for it
 */
record Proof(
    @Nullable User source,
    @Nullable Token token,
    @Nullable Restriction restriction,
    List<CredentialPolicy> policies) {
  static final Proof ASSERTED = new Proof(null, null, null, List.of());

  Proof bearing(Token shown) {
    return new Proof(source, shown, restriction, policies);
  }

  Proof restrictedTo(Restriction narrower) {
    return new Proof(source, null, narrower, policies);
  }

  Proof narrowedBy(CredentialPolicy policy) {
    return new Proof(
        source, null, restriction, Stream.concat(policies.stream(), Stream.of(policy)).toList());
  }

  int weight() {
    long policyBytes = policies.stream().mapToLong(policy -> policy.document().bytes()).sum();
    return (source == null ? 0 : source.weight()) + Caches.weightOfBytes(policyBytes);
  }
}
