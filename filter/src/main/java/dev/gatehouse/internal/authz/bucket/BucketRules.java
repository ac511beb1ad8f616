package dev.gatehouse.internal.authz.bucket;

import static dev.gatehouse.internal.text.Checks.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toUnmodifiableSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Buckets.Block;
import dev.gatehouse.internal.authz.cors.CorsConfiguration;
import dev.gatehouse.internal.cache.Caches;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.internal.policy.aws.AwsPrincipal;
import dev.gatehouse.internal.text.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A bucket's policy, public access block and CORS rules, each of which may be absent.
 *
 * @param identities whom each principal of the policy stood for when that was set
 * @param damaged whether the stored object cannot be read
 */
public record BucketRules(
    @Nullable AwsPolicy policy,
    Map<AwsPrincipal, String> identities,
    @Nullable Set<Block> block,
    @Nullable CorsConfiguration cors,
    boolean damaged)
    implements Caches.Weighted {
  public static final BucketRules NONE = new BucketRules(null, Map.of(), null, null, false);

  /** What is lost may have blocked anything, so its replacement starts by blocking everything. */
  static final BucketRules DAMAGED =
      new BucketRules(null, Map.of(), Set.of(Block.values()), null, true);

  /** To a {@code NotPrincipal}, a caller that answers to its account alone is the root user. */
  private static final AwsPrincipal UNNAMED = new AwsPrincipal(AwsPrincipal.Type.USER, "", "");

  static BucketRules parse(JsonNode json, String bucket) {
    AwsPolicy policy =
        json.has("policy") ? AwsPolicy.parseForBucket(json.path("policy"), bucket) : null;
    Map<AwsPrincipal, String> identities = new HashMap<>();
    for (AwsPrincipal named : policy == null ? Set.<AwsPrincipal>of() : policy.principals()) {
      identities.put(named, Json.text(json.path("principals"), named.toString()));
    }
    Set<Block> block =
        json.has("public_access_block")
            ? Json.texts(json, "public_access_block").stream()
                .map(Block::valueOf)
                .collect(toUnmodifiableSet())
            : null;
    CorsConfiguration cors = json.has("cors") ? CorsConfiguration.parse(json.path("cors")) : null;
    require(
        policy != null || block != null || cors != null,
        "it has no policy, public access block or CORS rules");
    return new BucketRules(policy, Map.copyOf(identities), block, cors, false);
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object();
    if (policy != null) {
      json.set("policy", policy.toJson());
      ObjectNode principals = json.putObject("principals");
      identities.forEach((named, identity) -> principals.put(named.toString(), identity));
    }
    if (block != null) {
      ArrayNode settings = json.putArray("public_access_block");
      block.stream().sorted().forEach(setting -> settings.add(setting.name()));
    }
    if (cors != null) {
      json.set("cors", Json.parseObject(cors.json().getBytes(UTF_8)));
    }
    return json;
  }

  BucketRules withPolicy(@Nullable AwsPolicy other, Map<AwsPrincipal, String> itsIdentities) {
    return new BucketRules(other, itsIdentities, block, cors, false);
  }

  BucketRules withBlock(@Nullable Set<Block> other) {
    return new BucketRules(policy, identities, other, cors, false);
  }

  BucketRules withCors(@Nullable CorsConfiguration other) {
    return new BucketRules(policy, identities, block, other, false);
  }

  public boolean has(Block setting) {
    return block != null && block.contains(setting);
  }

  boolean opensToAnyone() {
    return policy != null && policy.isPublic() && !has(Block.RESTRICT_PUBLIC_BUCKETS);
  }

  /** Returns the principals of the policy that stand for the caller, as the policy spells them. */
  public List<AwsPrincipal> principalsOf(@Nullable Caller caller) {
    if (caller == null) {
      return List.of();
    }
    List<AwsPrincipal> principals = new ArrayList<>(List.of(UNNAMED));
    if (!identities.isEmpty()) {
      List<String> own = Principals.identitiesOf(caller);
      identities.forEach(
          (named, identity) -> {
            if (own.contains(identity)) {
              principals.add(named);
            }
          });
    }
    return principals;
  }

  @Override
  public int weight() {
    // A list of short strings takes several times its text.
    long corsBytes = cors == null ? 0 : 8L * cors.json().length();
    return Caches.weightOfBytes(corsBytes + (policy == null ? 0 : policy.bytes()));
  }
}
