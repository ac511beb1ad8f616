package dev.gatehouse.internal.admin.mahi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.Entity;
import dev.gatehouse.internal.accounts.Suspended;
import dev.gatehouse.internal.authz.role.AccountRules;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.credential.s3.SignatureVerifier;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKey;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKeys;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Token;
import dev.gatehouse.internal.text.Json;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells an S3 front end whose an access key is, and whether it signed a request. */
record AwsRoutes(
    Lookups lookups,
    Records records,
    Roles roles,
    SignerLookup signers,
    TemporaryKeys temporaryKeys,
    SignatureVerifier verifier,
    Clock clock) {
  /** Mahi's client replaces these, so the front end repeats the signed values under other names. */
  private static final List<String> REPLACED = List.of("content-length", "content-md5");

  /** Nothing is stored of a temporary key, so it is known only with its session token. */
  ObjectNode owner(Question question) {
    try {
      return describeOwner(question);
    } catch (Suspended suspended) {
      throw new MahiError(404, "AccessKeyNotFound", suspended.reason());
    }
  }

  private ObjectNode describeOwner(Question question) {
    String sessionToken = question.request().getHeader("X-Amz-Security-Token");
    SignerLookup.Signer signer =
        (sessionToken == null
                ? signers.find(question.id())
                : temporaryKeys.find(question.id(), new Token(sessionToken)))
            .filter(found -> clock.millis() < found.expires() && found.caller().workload() == null)
            .filter(found -> found.caller().policies().isEmpty())
            .orElseThrow(AwsRoutes::noSuchKey);
    Caller caller = signer.caller();
    Lookups.Account account = lookups.account(caller.account()).orElseThrow(AwsRoutes::noSuchKey);
    Lookups.Person user =
        lookups
            .user(account, caller.user())
            .filter(current -> current.uuid().equals(caller.uuid()))
            .orElseThrow(AwsRoutes::noSuchKey);
    AccountRules accountRules = roles.accountRules(account.name());
    ObjectNode reply = records.of(account, user, accountRules, accountRules.heldBy(caller));
    TemporaryKey.RoleSession session = signer.role();
    if (session == null) {
      reply.putNull("assumedRole").putNull("sessionName");
    } else {
      reply.put("sessionName", session.name());
      reply.set("assumedRole", assumedRole(caller, session).orElseThrow(AwsRoutes::noSuchKey));
    }
    return reply.put("isTemporaryCredential", signer.isTemporary());
  }

  ObjectNode verify(Question question) {
    SignerLookup.Signer signer = signerOf(question);
    Caller caller = signer.caller();
    if (caller.workload() != null) {
      throw invalid("The key is a workload's, and these routes know only users");
    }
    if (!caller.policies().isEmpty()) {
      throw invalid("The key has a policy, which another front end cannot enforce");
    }
    String uuid =
        lookups
            .uuidOf(new Entity(Entity.Kind.USER, caller.account(), caller.user()))
            .filter(current -> current.equals(caller.uuid()))
            .orElseThrow(() -> invalid("The access key's user is gone"))
            .toString();
    ObjectNode reply =
        Json.object()
            .put("valid", true)
            .put("accessKeyId", signer.accessKeyId())
            .put("userUuid", uuid);
    TemporaryKey.RoleSession session = signer.role();
    if (session != null) {
      reply.set(
          "assumedRole",
          assumedRole(caller, session)
              .orElseThrow(() -> invalid("The key's user no longer holds its role")));
    }
    return signer.isTemporary()
        ? reply.put("principalUuid", uuid).put("isTemporaryCredential", true)
        : reply;
  }

  private SignerLookup.Signer signerOf(Question question) {
    String method = question.required("method");
    String url = question.required("url");
    try {
      Map<String, String> headers = new HashMap<>(SignatureVerifier.headersOf(question.request()));
      for (String name : REPLACED) {
        String original = headers.remove("manta-s3-" + name);
        if (original != null) {
          headers.put(name, original);
        }
      }
      return verifier.verifyHeader(method, url, headers, question.trace());
    } catch (S3Error refused) {
      throw invalid(refused.reason());
    }
  }

  private Optional<ObjectNode> assumedRole(Caller caller, TemporaryKey.RoleSession session) {
    return roles
        .accountRules(caller.account())
        .roleHeldBy(caller, session.role())
        .map(
            role ->
                Json.object()
                    .put("roleUuid", role.uuid().toString())
                    .put(
                        "arn",
                        "arn:aws:iam::" + caller.accountId().orElseThrow() + ":role/" + role.name())
                    .put("sessionName", session.name()));
  }

  private static MahiError noSuchKey() {
    return new MahiError(
        404, "AccessKeyNotFound", "The access key is unknown, expired, switched off or deleted");
  }

  private static MahiError invalid(String cause) {
    return new MahiError(403, "InvalidSignature", cause);
  }
}
