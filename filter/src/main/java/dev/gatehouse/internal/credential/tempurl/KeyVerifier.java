package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.identity.Suspension;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the key that made a signature, among the account's two and the container's two. */
public record KeyVerifier(StorageKeyStore keys, Users users, Authorizer authorizer) {
  /**
   * Whose key it was.
   *
   * @param keyHome the path of its account or container, with a final slash
   */
  record Signer(String account, String keyHome) {}

  /** Returns what a storage path under {@code /v1/} names, if that is a container or an object. */
  Optional<Resource> resourceAt(String path) {
    String[] parts = path.split("/", 5);
    if (parts.length < 4
        || !parts[1].equals("v1")
        || parts[2].isEmpty()
        || parts[3].isEmpty()
        || !authorizer.isStorage(path)) {
      return Optional.empty();
    }
    String object = parts.length == 5 && !parts[4].isEmpty() ? parts[4] : null;
    return Optional.of(new Resource(parts[2], parts[3], object));
  }

  boolean hasKeys(Resource resource) {
    return firstHome(resource, StorageKeyStore.HeldKeys::signsUrls).isPresent();
  }

  /** Throws a {@link Refusal} if the signature is right and the account is suspended. */
  Optional<Signer> signerOf(KeySignature signature, List<String> messages, Resource resource) {
    Optional<Signer> signer = firstHome(resource, held -> signs(held, signature, messages));
    Optional<Suspension> suspension = signer.map(Signer::account).flatMap(users::suspensionOf);
    if (suspension.isPresent()) {
      throw Refusal.unauthorized(suspension.get().reason());
    }
    return signer;
  }

  /** The account comes first, so that its keys need no look at a container that has none. */
  private Optional<Signer> firstHome(Resource resource, Predicate<StorageKeyStore.HeldKeys> test) {
    StorageKeyStore.HeldKeys ofAccount =
        keys.lookUp(new Resource(resource.account(), null, null)).orElse(null);
    if (ofAccount == null) {
      return Optional.empty();
    }
    String accountPath = "/v1/" + resource.account() + "/";
    return test.test(ofAccount)
        ? Optional.of(new Signer(ofAccount.account(), accountPath))
        : keys.lookUp(new Resource(resource.account(), resource.container(), null))
            .filter(test)
            .map(held -> new Signer(held.account(), accountPath + resource.container() + "/"));
  }

  private static boolean signs(
      StorageKeyStore.HeldKeys held, KeySignature signature, List<String> messages) {
    return Stream.of(KeySlot.TEMP_URL, KeySlot.TEMP_URL_2)
        .flatMap(slot -> Stream.ofNullable(held.values().get(slot)))
        .anyMatch(key -> messages.stream().anyMatch(message -> signature.signs(message, key)));
  }
}
