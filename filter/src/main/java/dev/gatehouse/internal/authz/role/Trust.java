package dev.gatehouse.internal.authz.role;

import static dev.gatehouse.internal.text.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.text.Json;
import dev.gatehouse.internal.text.Text;
import java.util.List;
import java.util.UUID;

/**
 * Lets whoever has a certain token of a provider take on a role.
 *
 * @param id is in each key that it gives, so one that is removed and added again revives none
 */
public record Trust(UUID id, UUID providerUuid, Terms terms) {
  /**
   * A trust as an admin gives it.
   *
   * @param subject in which a star stands for any text
   */
  public record Terms(String provider, String audience, String subject) {
    public static final List<String> FIELDS = List.of("provider", "audience", "subject");
    private static final int MAX_LENGTH = 512;

    /** Throws {@link IllegalArgumentException} with a clause that names the field. */
    public static Terms parse(JsonNode json) {
      return new Terms(text(json, "provider"), text(json, "audience"), text(json, "subject"));
    }

    private static String text(JsonNode json, String field) {
      String text = json.path(field).textValue();
      require(
          text != null && !text.isBlank(),
          "each trust needs a provider, an audience and a subject, and one has no " + field);
      String given = Json.text(json, field);
      require(
          given.length() <= MAX_LENGTH && !Text.hasControl(given),
          "a trust's " + field + " cannot be over 512 characters or have a control character");
      return given;
    }

    public ObjectNode toJson() {
      return Json.object()
          .put("provider", provider)
          .put("audience", audience)
          .put("subject", subject);
    }
  }

  static Trust parse(JsonNode json) {
    return new Trust(Json.uuid(json, "id"), Json.uuid(json, "provider_uuid"), Terms.parse(json));
  }

  public boolean isIn(Provider provider) {
    return providerUuid.equals(provider.uuid());
  }

  /** Takes the claims of a token that the provider has signed. */
  public boolean admits(List<String> audiences, String subject) {
    return audiences.contains(terms.audience()) && matches(terms.subject(), subject);
  }

  /**
   * The earliest place for each piece leaves the most room for the rest, so none is tried twice.
   */
  private static boolean matches(String pattern, String text) {
    String[] pieces = pattern.split("\\*", -1);
    if (pieces.length == 1 || !text.startsWith(pieces[0])) {
      return text.equals(pattern);
    }
    int from = pieces[0].length();
    for (int i = 1; i < pieces.length - 1; i++) {
      int at = text.indexOf(pieces[i], from);
      if (at < 0) {
        return false;
      }
      from = at + pieces[i].length();
    }
    return text.substring(from).endsWith(pieces[pieces.length - 1]);
  }

  ObjectNode toJson() {
    return terms.toJson().put("id", id.toString()).put("provider_uuid", providerUuid.toString());
  }
}
