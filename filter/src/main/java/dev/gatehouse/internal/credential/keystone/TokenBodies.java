package dev.gatehouse.internal.credential.keystone;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.credential.token.TokenSession;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.SecondaryPassword;
import dev.gatehouse.internal.text.Json;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Describes a caller as Keystone describes a token. */
public record TokenBodies(KeystoneIds ids, Accounts accounts) {
  private static final String REGION = "RegionOne";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  public static String format(Instant time) {
    return TIME.format(time);
  }

  ObjectNode describe(TokenSession session, String method) {
    Caller caller = session.caller();
    ObjectNode token = Json.object();
    token.putArray("methods").add(method);
    token.put("issued_at", format(Instant.ofEpochMilli(session.issued())));
    token.put("expires_at", format(Instant.ofEpochMilli(session.expires())));
    token.set("user", inDomain(KeystoneIds.userOf(caller), caller.user()));
    token.set("project", inDomain(ids.projectOf(caller), caller.account()));
    ArrayNode roles = token.putArray("roles");
    rolesOf(caller).forEach(role -> roles.add(named(role, role)));
    SecondaryPassword used = caller.secondaryPassword();
    if (used != null) {
      token.set(
          "application_credential",
          named(KeystoneIds.credentialOf(caller, used.id()), used.name()).put("restricted", true));
    }
    return token;
  }

  /**
   * Only an admin level gives a role that means something to Swift. A group is passed on only with
   * a slash, which no such role has, and without a comma, at which Swift would split it.
   */
  private static List<String> rolesOf(Caller caller) {
    List<String> roles = new ArrayList<>();
    if (caller.adminLevel().isAtLeast(AdminLevel.ADMIN)) {
      roles.add("admin");
    }
    if (caller.adminLevel().isAtLeast(AdminLevel.RESELLER_ADMIN)) {
      roles.add("ResellerAdmin");
    }
    caller.groups().stream()
        .filter(group -> group.contains("/") && !group.contains(","))
        .forEach(roles::add);
    return roles;
  }

  void addCatalog(ObjectNode token, Caller caller, String applicationUrl, String identityUrl) {
    String storageUrl = accounts.servicesOf(caller.account(), applicationUrl).storageUrl();
    token
        .putArray("catalog")
        .add(service("object-store", "swift", storageUrl))
        .add(service("identity", "keystone", identityUrl));
  }

  private static ObjectNode service(String type, String name, String url) {
    ObjectNode service = named(name, name).put("type", type);
    ArrayNode endpoints = service.putArray("endpoints");
    for (String audience : List.of("public", "internal", "admin")) {
      endpoints
          .addObject()
          .put("id", name + "-" + audience)
          .put("interface", audience)
          .put("region", REGION)
          .put("region_id", REGION)
          .put("url", url);
    }
    return service;
  }

  private static ObjectNode inDomain(String id, String name) {
    return named(id, name).set("domain", named(AuthRequest.DOMAIN_ID, AuthRequest.DOMAIN_NAME));
  }

  private static ObjectNode named(String id, String name) {
    return Json.object().put("id", id).put("name", name);
  }
}
