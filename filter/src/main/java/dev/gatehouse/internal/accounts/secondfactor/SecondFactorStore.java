package dev.gatehouse.internal.accounts.secondfactor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Findings;
import dev.gatehouse.internal.persistence.KeyRing;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.store.ObjectPath;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Keeps each second factor as one object, {@code <account>/<user>}. Nothing is cached, since a code
 * that one node accepted must at once be dead on all. Whoever writes holds the account's lease.
 */
public record SecondFactorStore(Documents documents, KeyRing ring) {
  private static final Container FACTORS = new Container(".second_factors");

  public Optional<SecondFactor> read(UserName name) {
    ObjectPath path = pathOf(name);
    return documents.read(
        path,
        json ->
            new SecondFactor(
                Json.text(json, "id"),
                new Totp(ring.decrypt(Json.text(json, "secret"), path)),
                Json.texts(json, "recovery_codes"),
                json.path("last_step").asLong(),
                json.path("failures").asInt(),
                Json.time(json, "next_try")));
  }

  /** Returns the id of the stored factor, for which no key is needed. */
  public Optional<String> idOf(UserName name) {
    return documents.read(pathOf(name), json -> Json.text(json, "id"));
  }

  public void write(UserName name, SecondFactor factor) {
    ObjectPath path = pathOf(name);
    ObjectNode json =
        Json.object()
            .put("id", factor.id())
            .put("secret", ring.encrypt(factor.totp().secret(), path))
            .put("last_step", factor.lastStep())
            .put("failures", factor.failures())
            .put("next_try", factor.nextTry().toString());
    factor.recoveryDigests().forEach(json.putArray("recovery_codes")::add);
    documents.write(path, json);
  }

  public void delete(UserName name) {
    documents.store().delete(pathOf(name));
  }

  public List<UserName> ownersIn(String account) {
    return documents.ownersIn(FACTORS, account);
  }

  public void eachIn(Findings findings, Consumer<ObjectPath> check) {
    findings.eachIn(FACTORS, check);
  }

  private ObjectPath pathOf(UserName name) {
    return documents.object(FACTORS, name.account(), name.user());
  }
}
