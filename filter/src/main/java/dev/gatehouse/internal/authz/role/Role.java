package dev.gatehouse.internal.authz.role;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.identity.Workload;
import dev.gatehouse.internal.text.Checks;
import dev.gatehouse.internal.text.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The policies of an account that some of its users may take on.
 *
 * @param groups groups of the account, whose members have the role without asking
 * @param trust whose tokens may take on the role, with no user
 */
public record Role(
    String name,
    UUID uuid,
    List<String> policies,
    List<Member> members,
    List<String> groups,
    List<Trust> trust) {
  /**
   * A user that holds the role. A later user of the same name has another uuid, and does not.
   *
   * @param byDefault whether the role is active when a request names none
   */
  public record Member(String name, UUID uuid, boolean byDefault) {}

  static Role parse(String name, JsonNode json) {
    Checks.require(json.path("members").isArray(), "it has no list \"members\"");
    List<Member> members =
        Json.values(json.path("members"))
            .map(
                member ->
                    new Member(
                        Json.text(member, "name"),
                        Json.uuid(member, "uuid"),
                        member.path("default").booleanValue()))
            .toList();
    return new Role(
        name,
        Json.uuid(json, "uuid"),
        Json.texts(json, "policies"),
        members,
        json.has("groups") ? Json.texts(json, "groups") : List.of(),
        Json.values(json.path("trust")).map(Trust::parse).toList());
  }

  boolean trusts(@Nullable Workload workload) {
    return workload != null && trust.stream().anyMatch(each -> each.id().equals(workload.trust()));
  }

  /** Adds the member, or puts it in the place of the one with its name. */
  Role with(Member member) {
    Map<String, Member> byName = new LinkedHashMap<>();
    members.forEach(each -> byName.put(each.name(), each));
    byName.put(member.name(), member);
    return new Role(name, uuid, policies, List.copyOf(byName.values()), groups, trust);
  }

  Role withGroups(List<String> names) {
    return new Role(name, uuid, policies, members, names, trust);
  }

  Role without(Predicate<Member> gone) {
    return new Role(
        name, uuid, policies, members.stream().filter(gone.negate()).toList(), groups, trust);
  }

  Role withoutGroups(Predicate<String> gone) {
    return new Role(
        name, uuid, policies, members, groups.stream().filter(gone.negate()).toList(), trust);
  }

  Role withoutTrust(Predicate<Trust> gone) {
    return new Role(
        name, uuid, policies, members, groups, trust.stream().filter(gone.negate()).toList());
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("uuid", uuid.toString());
    policies.forEach(json.putArray("policies")::add);
    ArrayNode list = json.putArray("members");
    for (Member member : members) {
      list.addObject()
          .put("name", member.name())
          .put("uuid", member.uuid().toString())
          .put("default", member.byDefault());
    }
    if (!groups.isEmpty()) {
      groups.forEach(json.putArray("groups")::add);
    }
    if (!trust.isEmpty()) {
      trust.stream().map(Trust::toJson).forEach(json.putArray("trust")::add);
    }
    return json;
  }
}
