package dev.gatehouse.internal.admin.mahi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Lookups;
import dev.gatehouse.internal.directory.Named;
import dev.gatehouse.internal.directory.Rulebook;
import dev.gatehouse.internal.directory.Signers;
import dev.gatehouse.internal.directory.TemporaryKey;
import dev.gatehouse.internal.directory.Token;
import dev.gatehouse.internal.s3.Keyholders;
import dev.gatehouse.internal.s3.S3Error;
import dev.gatehouse.internal.text.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells an S3 front end whose an access key is, and whether it signed a request. */
final class AwsRoutes {
  /** Mahi's client replaces these, so the front end repeats the signed values under other names. */
  private static final List<String> REPLACED = List.of("content-length", "content-md5");

  private final Directory directory;
  private final Lookups lookups;
  private final Records records;
  private final Keyholders keyholders;

  AwsRoutes(Directory directory, Lookups lookups, Records records) {
    this.directory = directory;
    this.lookups = lookups;
    this.records = records;
    this.keyholders = new Keyholders(directory);
  }

  /** Nothing is stored of a temporary key, so it is known only with its session token. */
  ObjectNode owner(Question question) {
    String sessionToken = question.request().getHeader("X-Amz-Security-Token");
    Signers.Signer signer =
        (sessionToken == null
                ? directory.signers().find(question.id())
                : directory.temporaryKeys().find(question.id(), new Token(sessionToken)))
            .filter(found -> directory.clock().millis() < found.expires())
            .orElseThrow(AwsRoutes::noSuchKey);
    Caller caller = signer.caller();
    Lookups.Account account = lookups.account(caller.account()).orElseThrow(AwsRoutes::noSuchKey);
    Lookups.Person user =
        lookups
            .user(account, caller.user())
            .filter(current -> current.uuid().equals(caller.uuid()))
            .orElseThrow(AwsRoutes::noSuchKey);
    Rulebook rulebook = directory.roles().rulebook(account.name());
    ObjectNode reply = records.of(account, user, rulebook, rulebook.heldBy(caller));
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
    Signers.Signer signer = signerOf(question);
    Caller caller = signer.caller();
    String uuid =
        lookups
            .uuidOf(new Named(Named.Kind.USER, caller.account(), caller.user()))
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

  private Signers.Signer signerOf(Question question) {
    String method = question.required("method");
    String url = question.required("url");
    try {
      Map<String, String> headers = new HashMap<>(Keyholders.headersOf(question.request()));
      for (String name : REPLACED) {
        String original = headers.remove("manta-s3-" + name);
        if (original != null) {
          headers.put(name, original);
        }
      }
      return keyholders.verifyHeader(method, url, headers, question.visit());
    } catch (S3Error refused) {
      throw invalid(refused.reason());
    }
  }

  private Optional<ObjectNode> assumedRole(Caller caller, TemporaryKey.RoleSession session) {
    return directory
        .roles()
        .rulebook(caller.account())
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
    return new MahiError(404, "AccessKeyNotFound", "The access key is unknown, expired or deleted");
  }

  private static MahiError invalid(String cause) {
    return new MahiError(403, "InvalidSignature", cause);
  }
}
