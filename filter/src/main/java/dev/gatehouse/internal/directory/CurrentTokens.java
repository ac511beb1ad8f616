package dev.gatehouse.internal.directory;

import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import java.util.Optional;

/**
 * Remembers each user's latest token, sealed, so that a login can give it again. It is an object of
 * its own because a login that rewrote the user could bring an old key back.
 */
final class CurrentTokens {
  private final Documents documents;
  private final KeyRing ring;

  CurrentTokens(Documents documents, KeyRing ring) {
    this.documents = documents;
    this.ring = ring;
  }

  Optional<Token> of(User user) {
    ObjectPath path = documents.layout().currentToken(user.name());
    return Documents.unlessDamaged(
            () ->
                documents.read(path, json -> new Token(ring.open(Json.text(json, "token"), path))))
        .or(() -> Optional.ofNullable(user.swauthToken()));
  }

  void set(UserName name, Token token) {
    ObjectPath path = documents.layout().currentToken(name);
    documents.write(path, Json.object().put("token", ring.seal(token.text(), path)));
  }

  void forget(UserName name) {
    documents.store().delete(documents.layout().currentToken(name));
  }
}
