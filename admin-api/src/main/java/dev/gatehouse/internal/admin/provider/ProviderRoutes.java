package dev.gatehouse.internal.admin.provider;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.AdminRights;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.accounts.provider.ProviderAdmin;
import dev.gatehouse.internal.accounts.provider.ProviderSettings;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.admin.router.Listing;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** The identity providers of an account. What a GET returns can be sent back in a PUT. */
public record ProviderRoutes(ProviderAdmin providers) {
  private static final String PROVIDER = "v2/{account}/.providers/{name}";
  private static final String SECRET = "client_secret";
  private static final int MAX_SECRET_LENGTH = 4096;
  private static final List<String> FIELDS =
      Stream.concat(
              ProviderSettings.FIELDS.stream(),
              Stream.of(SECRET, "has_client_secret", "name", "uuid"))
          .toList();

  public void addTo(AdminRouter router) {
    router.add("GET", "v2/{account}/.providers", this::list);
    router.add("GET", PROVIDER, (actor, call) -> Reply.json(describe(actor, call)));
    router.add("PUT", PROVIDER, this::put, Input.BODY, Input.CREATE_ONLY);
    router.add("DELETE", PROVIDER, this::delete);
  }

  private Reply list(Actor actor, ApiCall call) {
    Listing listing = Listing.of(call);
    List<String> names = providers.names(actor, call.param("account"));
    return listing.reply(Json.object(), "providers", listing.chooseFrom(names.stream()));
  }

  private ObjectNode describe(Actor actor, ApiCall call) {
    Provider provider = providers.get(actor, call.param("account"), call.param("name"));
    ObjectNode json =
        Json.object().put("name", provider.name()).put("uuid", provider.uuid().toString());
    json.setAll(provider.settings().toJson());
    return json.put("has_client_secret", provider.encryptedSecret() != null);
  }

  private Reply put(Actor actor, ApiCall call) throws IOException {
    AdminRights.requireResellerAdmin(actor);
    ProviderAdmin.Draft draft = draftIn(call.json());
    call.trace().addDetail("issuer", draft.settings().issuer());
    boolean created =
        providers.put(
            actor, call.param("account"), call.param("name"), draft, Input.createsOnly(call));
    return Reply.json(created ? 201 : 200, describe(actor, call));
  }

  private static ProviderAdmin.Draft draftIn(ObjectNode json) {
    try {
      Json.checkFields(json, FIELDS);
      String secret = json.has(SECRET) ? Json.text(json, SECRET) : null;
      require(secret == null || json.has("client_id"), SECRET + " needs a client_id");
      require(
          secret == null || (secret.length() <= MAX_SECRET_LENGTH && !Text.hasControl(secret)),
          SECRET + " cannot be over 4,096 characters or have a control character");
      return new ProviderAdmin.Draft(ProviderSettings.parse(json), secret);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The provider is refused: " + e.getMessage());
    }
  }

  private Reply delete(Actor actor, ApiCall call) {
    providers.delete(actor, call.param("account"), call.param("name"));
    return Reply.empty(204);
  }
}
