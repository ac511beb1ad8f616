package dev.gatehouse.storage.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.Buckets;
import dev.gatehouse.Buckets.Block;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.http.Exchange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** One request for a bucket's policy or its public access block, which only an owner may make. */
final class BucketAccessRequests {
  private static final String BLOCK = "PublicAccessBlockConfiguration";
  private static final Map<Block, String> ELEMENTS =
      new EnumMap<>(
          Map.of(
              Block.BLOCK_PUBLIC_ACLS, "BlockPublicAcls",
              Block.IGNORE_PUBLIC_ACLS, "IgnorePublicAcls",
              Block.BLOCK_PUBLIC_POLICY, "BlockPublicPolicy",
              Block.RESTRICT_PUBLIC_BUCKETS, "RestrictPublicBuckets"));

  private final Exchange exchange;
  private final AclAuthorizer authorizer;
  private final AuthorizedResource target;
  private final Buckets buckets;

  /** Throws unless the caller owns the bucket. */
  BucketAccessRequests(Exchange exchange, AclAuthorizer authorizer) {
    this.exchange = exchange;
    this.authorizer = authorizer;
    target = authorizeOwner(authorizer);
    buckets =
        exchange.access().buckets().orElseThrow(() -> S3Refusal.notImplemented("bucket policies"));
  }

  void getPolicy() throws IOException {
    String policy = buckets.policy().orElseThrow(BucketAccessRequests::noPolicy);
    exchange.response().setContentType("application/json");
    exchange.response().getOutputStream().write(policy.getBytes(UTF_8));
  }

  void getPolicyStatus() throws IOException {
    if (buckets.policy().isEmpty()) {
      throw noPolicy();
    }
    XmlReply.result("PolicyStatus")
        .add("IsPublic", buckets.hasPublicPolicy())
        .send(exchange.response());
  }

  void putPolicy() throws IOException {
    try {
      String policy = UTF_8.newDecoder().decode(ByteBuffer.wrap(body())).toString();
      if (!buckets.setPolicy(policy)) {
        throw new S3Refusal(
            403, "AccessDenied", "The policy is public, and the bucket has BlockPublicPolicy");
      }
    } catch (CharacterCodingException e) {
      throw new S3Refusal(400, "MalformedPolicy", "The policy is not UTF-8");
    }
    exchange.status(204);
  }

  void deletePolicy() {
    buckets.setPolicy(null);
    exchange.status(204);
  }

  void getBlock() throws IOException {
    Set<Block> block =
        buckets
            .publicAccessBlock()
            .orElseThrow(
                () ->
                    new S3Refusal(404, "NoSuch" + BLOCK, "The bucket has no public access block"));
    XmlReply reply = XmlReply.result(BLOCK);
    ELEMENTS.forEach((setting, element) -> reply.add(element, block.contains(setting)));
    reply.send(exchange.response());
  }

  void putBlock() throws IOException {
    buckets.setPublicAccessBlock(blockOf(body()));
  }

  static Set<Block> blockOf(byte[] body) {
    Map<String, String> given = XmlListBody.readOptions(body, BLOCK);
    if (!ELEMENTS.values().containsAll(given.keySet())) {
      throw S3Refusal.malformedXml("The settings are " + String.join(", ", ELEMENTS.values()));
    }
    Set<Block> block = EnumSet.noneOf(Block.class);
    ELEMENTS.forEach(
        (setting, element) -> {
          String value = given.getOrDefault(element, "false").strip();
          if (value.equalsIgnoreCase("true")) {
            block.add(setting);
          } else if (!value.equalsIgnoreCase("false")) {
            throw S3Refusal.malformedXml(element + " must be true or false");
          }
        });
    return block;
  }

  void deleteBlock() {
    buckets.setPublicAccessBlock(null);
    exchange.status(204);
  }

  /** Gives S3's code to what {@link Buckets} has refused. */
  static S3Refusal refusalFor(GatehouseException refused) {
    return switch (refused.kind()) {
      case INVALID -> new S3Refusal(400, "MalformedPolicy", refused.getMessage());
      case EXISTS -> new S3Refusal(409, "BucketAlreadyExists", refused.getMessage());
      case NOT_FOUND -> S3Refusal.noBucket();
      default -> new S3Refusal(409, "InvalidBucketState", refused.getMessage());
    };
  }

  /** A client can hold back the end of a body until the bucket is another, or no longer its own. */
  private byte[] body() throws IOException {
    byte[] body = XmlListBody.readSmall(exchange);
    String addressed = target.containerIdentity().reference();
    if (!authorizeOwner(authorizer).containerIdentity().matches(addressed)) {
      throw S3Refusal.noBucket();
    }
    return body;
  }

  /** Anyone else could give itself more than it has, or learn who has what. */
  private static AuthorizedResource authorizeOwner(AclAuthorizer authorizer) {
    AuthorizedResource target = authorizer.authorize();
    if (!target.owner()) {
      throw new S3Refusal(
          403,
          "AccessDenied",
          "Only an admin of the account, with an access key that has no policy, may see or change a bucket's policy or public access block");
    }
    return S3Refusal.requireBucket(target);
  }

  private static S3Refusal noPolicy() {
    return new S3Refusal(404, "NoSuchBucketPolicy", "The bucket has no policy");
  }
}
