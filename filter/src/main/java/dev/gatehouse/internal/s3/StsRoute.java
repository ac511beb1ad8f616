package dev.gatehouse.internal.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gatehouse.internal.Failures;
import dev.gatehouse.internal.Refusal;
import dev.gatehouse.internal.directory.Caller;
import dev.gatehouse.internal.directory.Directory;
import dev.gatehouse.internal.directory.Role;
import dev.gatehouse.internal.directory.Signers;
import dev.gatehouse.internal.directory.TemporaryKey;
import dev.gatehouse.internal.directory.TemporaryKeys;
import dev.gatehouse.internal.http.Call;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.monitor.Event;
import dev.gatehouse.internal.monitor.Visit;
import dev.gatehouse.store.StoreException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** AWS STS, which trades a lasting access key for a temporary one. */
public final class StsRoute {
  private static final String SERVICE = "sts";
  private static final String GET_CALLER_IDENTITY = "GetCallerIdentity";
  private static final Pattern ROLE_ARN = Pattern.compile("arn:aws:iam::([^/]+):role/([^/]+)");
  private static final Pattern SESSION_NAME = Pattern.compile("[\\w+=,.@-]{2,64}");

  private final Directory directory;
  private final Keyholders keyholders;
  private final Failures failures = new Failures();

  public StsRoute(Directory directory) {
    this.directory = directory;
    this.keyholders = new Keyholders(directory);
  }

  public void addTo(Router router) {
    router.add("GET", SERVICE, this::handle);
    router.add("POST", SERVICE, this::handle);
  }

  private Reply handle(Call call) throws IOException {
    call.visit().is(Event.LOGIN);
    try {
      return answer(Message.of(call.request()), call.strangersBody(), call.visit());
    } catch (Refusal refusal) {
      return StsReplies.refusal(refusal);
    } catch (StoreException e) {
      return StsReplies.refusal(failures.explain(e));
    }
  }

  private Reply answer(Message message, byte[] form, Visit visit) {
    Signers.Signer signer = signerOf(message, form, visit);
    visit.showed("s3", signer.caller().getName());
    visit.note("access_key_id", signer.accessKeyId());
    StsParameters parameters = new StsParameters(message.query(), form);
    String action = parameters.action();
    visit.is(action.equals(GET_CALLER_IDENTITY) ? Event.ACCESS : Event.LOGIN);
    if (SignatureV4.isPresigned(message) && !action.equals(GET_CALLER_IDENTITY)) {
      // A URL is made to be handed on, and would give out fresh keys for up to a week.
      throw S3Error.denied("A presigned URL can only ask for " + GET_CALLER_IDENTITY);
    }
    return StsReplies.result(
        action,
        switch (action) {
          case "AssumeRole" -> assumeRole(signer, parameters, visit);
          case "GetSessionToken" -> sessionToken(signer, parameters);
          case GET_CALLER_IDENTITY -> callerIdentity(signer, parameters);
          default ->
              throw S3Error.invalid(
                  "InvalidAction",
                  "Action must be AssumeRole, GetSessionToken or " + GET_CALLER_IDENTITY);
        });
  }

  private Signers.Signer signerOf(Message message, byte[] form, Visit visit) {
    if (message.header("authorization") == null && !SignatureV4.isPresigned(message)) {
      throw new S3Error(403, "MissingAuthenticationToken", "The request needs a Signature V4");
    }
    if (message.header(Message.ROLE) != null) {
      throw S3Error.invalid("ValidationError", "STS takes a role in RoleArn, not in a Role header");
    }
    SignatureV4 signature = SignatureV4.parse(message, SERVICE, directory.clock().instant());
    String formHash = Digest.sha256Hex(new String(form, ISO_8859_1));
    return keyholders
        .verify(signature, () -> visit, secret -> signature.verifyNormalized(secret, formHash))
        .signer();
  }

  private String assumeRole(Signers.Signer signer, StsParameters parameters, Visit visit) {
    parameters.allowOnly("RoleArn", "RoleSessionName", StsParameters.DURATION);
    MatchResult arn =
        parameters.matching("RoleArn", ROLE_ARN, "arn:aws:iam::<account>:role/<role>");
    String name =
        parameters
            .matching("RoleSessionName", SESSION_NAME, "2 to 64 letters, digits or _+=,.@-")
            .group();
    Duration life = parameters.duration(Duration.ofHours(1), Duration.ofHours(12));
    Caller caller = signer.caller();
    boolean ownAccount = List.of(caller.account(), accountId(caller)).contains(arn.group(1));
    Role role =
        directory
            .roles()
            .rulebook(caller.account())
            .roleHeldBy(caller, arn.group(2))
            .filter(held -> ownAccount)
            .orElseThrow(
                () -> S3Error.denied("The caller is no member of such a role in its own account"));
    TemporaryKey.RoleSession session = new TemporaryKey.RoleSession(role.name(), role.uuid(), name);
    visit.note("target", arnOf(caller, session));
    return credentials(directory.temporaryKeys().issue(signer, life, session))
        + Xml.parent(
            "AssumedRoleUser",
            Xml.text("AssumedRoleId", idOf(session)),
            Xml.text("Arn", arnOf(caller, session)));
  }

  private String sessionToken(Signers.Signer signer, StsParameters parameters) {
    parameters.allowOnly(StsParameters.DURATION);
    Duration life = parameters.duration(Duration.ofHours(12), Duration.ofHours(36));
    return credentials(directory.temporaryKeys().issue(signer, life, null));
  }

  private static String callerIdentity(Signers.Signer signer, StsParameters parameters) {
    parameters.allowOnly();
    Caller caller = signer.caller();
    String account = accountId(caller);
    TemporaryKey.RoleSession session = signer.role();
    String arn =
        session == null
            ? "arn:aws:iam::" + account + ":user/" + caller.user()
            : arnOf(caller, session);
    String id =
        session == null ? caller.source().orElseThrow().uuid(account).toString() : idOf(session);
    return Xml.text("Arn", arn) + Xml.text("UserId", id) + Xml.text("Account", account);
  }

  private static String credentials(TemporaryKeys.Issued issued) {
    return Xml.parent(
        "Credentials",
        Xml.text("AccessKeyId", issued.key().id()),
        Xml.text("SecretAccessKey", issued.key().secret()),
        Xml.text("SessionToken", issued.sessionToken().text()),
        Xml.text("Expiration", issued.key().expires().toString()));
  }

  private static String idOf(TemporaryKey.RoleSession session) {
    return session.roleUuid() + ":" + session.name();
  }

  private static String arnOf(Caller caller, TemporaryKey.RoleSession session) {
    return "arn:aws:sts::"
        + accountId(caller)
        + ":assumed-role/"
        + session.role()
        + "/"
        + session.name();
  }

  private static String accountId(Caller caller) {
    return caller.accountId().orElseThrow();
  }
}
