package dev.gatehouse.internal.credential.s3.sts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.authz.role.Role;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.credential.s3.SignatureVerifier;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKey;
import dev.gatehouse.internal.credential.s3.keys.TemporaryKeys;
import dev.gatehouse.internal.credential.s3.protocol.AwsXml;
import dev.gatehouse.internal.credential.s3.protocol.Digest;
import dev.gatehouse.internal.credential.s3.protocol.S3Error;
import dev.gatehouse.internal.credential.s3.protocol.S3Message;
import dev.gatehouse.internal.credential.s3.signature.SignatureV4;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.AuditEvent;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.RequestTrace;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Workload;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.policy.aws.AwsPolicy;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** AWS STS, which trades a lasting access key, or a provider's token, for a temporary one. */
public final class StsRoute implements Routes {
  private static final String SERVICE = "sts";
  private static final String GET_CALLER_IDENTITY = "GetCallerIdentity";
  private static final String WEB_IDENTITY = "AssumeRoleWithWebIdentity";
  private static final String WEB_SCHEME = "web_identity";
  private static final Pattern WEB_TOKEN = Pattern.compile("\\s*+(\\S{4,20000}+)\\s*+");

  private final TemporaryKeys temporaryKeys;
  private final Roles roles;
  private final StoreFormat format;
  private final Clock clock;
  private final SignatureVerifier verifier;
  private final Supplier<Optional<WebIdentities>> webIdentities;
  private final StoreFailures failures = new StoreFailures();

  public StsRoute(
      TemporaryKeys temporaryKeys,
      Roles roles,
      StoreFormat format,
      Clock clock,
      SignatureVerifier verifier,
      Supplier<Optional<WebIdentities>> webIdentities) {
    this.temporaryKeys = temporaryKeys;
    this.roles = roles;
    this.format = format;
    this.clock = clock;
    this.verifier = verifier;
    this.webIdentities = webIdentities;
  }

  @Override
  public void addTo(Router router) {
    router.add("GET", SERVICE, this::handle);
    router.add("POST", SERVICE, this::handle);
  }

  /** For a server whose root is its own. A client with one endpoint for all services asks there. */
  public void addAtRoot(Router router) {
    router.addAtRoot(SERVICE, StsRoute::isCall, this::handle);
  }

  /** The root may be a bucket, but S3 has no Action, and posts no form of this type. */
  private static boolean isCall(HttpServletRequest request) {
    boolean posts = request.getMethod().equals("POST");
    if (request.getQueryString() != null) {
      return (posts || request.getMethod().equals("GET"))
          && ("&" + request.getQueryString()).contains("&Action=");
    }
    String type = requireNonNullElse(request.getContentType(), "").toLowerCase(Locale.ROOT);
    return posts && type.startsWith("application/x-www-form-urlencoded");
  }

  private Reply handle(ApiCall call) throws IOException {
    call.trace().setEvent(AuditEvent.LOGIN);
    try {
      return answer(S3Message.of(call.request()), call.unauthenticatedBody(), call.trace());
    } catch (Refusal refusal) {
      return StsReplies.refusal(refusal);
    } catch (StoreException e) {
      return StsReplies.refusal(failures.explain(e));
    }
  }

  private Reply answer(S3Message message, byte[] form, RequestTrace trace) {
    if (StsParameters.asksFor(WEB_IDENTITY, message.query(), form)) {
      StsParameters parameters = new StsParameters(message.query(), form);
      return StsReplies.result(parameters.action(), assumeRoleWithWebIdentity(parameters, trace));
    }
    SignerLookup.Signer signer = signerOf(message, form, trace);
    trace.setCredential("s3", signer.caller().getName());
    trace.addDetail("access_key_id", signer.accessKeyId());
    signer.caller().addDetailsTo(trace);
    StsParameters parameters = new StsParameters(message.query(), form);
    String action = parameters.action();
    trace.setEvent(action.equals(GET_CALLER_IDENTITY) ? AuditEvent.ACCESS : AuditEvent.LOGIN);
    if (SignatureV4.isPresigned(message) && !action.equals(GET_CALLER_IDENTITY)) {
      // A URL is made to be handed on, and would give out fresh keys for up to a week.
      throw S3Error.denied("A presigned URL can only ask for " + GET_CALLER_IDENTITY);
    }
    return StsReplies.result(
        action,
        switch (action) {
          case "AssumeRole" -> assumeRole(signer, parameters, trace);
          case "GetSessionToken" -> sessionToken(signer, parameters);
          case GET_CALLER_IDENTITY -> callerIdentity(signer, parameters);
          default ->
              throw S3Error.invalid(
                  "InvalidAction",
                  "Action must be AssumeRole, "
                      + WEB_IDENTITY
                      + ", GetSessionToken or "
                      + GET_CALLER_IDENTITY);
        });
  }

  private SignerLookup.Signer signerOf(S3Message message, byte[] form, RequestTrace trace) {
    if (message.header("authorization") == null && !SignatureV4.isPresigned(message)) {
      throw new S3Error(403, "MissingAuthenticationToken", "The request needs a Signature V4");
    }
    if (message.header(S3Message.ROLE) != null) {
      throw S3Error.invalid("ValidationError", "STS takes a role in RoleArn, not in a Role header");
    }
    SignatureV4 signature = SignatureV4.parse(message, SERVICE, clock.instant());
    String formHash = Digest.sha256Hex(new String(form, ISO_8859_1));
    return verifier
        .verify(signature, () -> trace, secret -> signature.verifyNormalized(secret, formHash))
        .signer();
  }

  private String assumeRole(
      SignerLookup.Signer signer, StsParameters parameters, RequestTrace trace) {
    parameters.allowOnly(
        "RoleArn", "RoleSessionName", StsParameters.DURATION, StsParameters.POLICY);
    RoleRequest asked = RoleRequest.of(parameters);
    Caller caller = signer.caller();
    boolean ownAccount = List.of(caller.account(), accountId(caller)).contains(asked.account());
    Role role =
        roles
            .accountRules(caller.account())
            .roleHeldBy(caller, asked.role())
            .filter(held -> ownAccount)
            .orElseThrow(
                () -> S3Error.denied("The caller is no member of such a role in its own account"));
    TemporaryKey.RoleSession session =
        new TemporaryKey.RoleSession(
            role.name(), role.uuid(), asked.session(), null, sessionPolicy(parameters, trace));
    trace.addDetail("target", arnOf(caller, session));
    return credentials(temporaryKeys.issue(signer, asked.lifetime(), session))
        + assumedRoleUser(caller, session);
  }

  /** The token is the only proof. As at AWS, a signature that comes along is not read. */
  private String assumeRoleWithWebIdentity(StsParameters parameters, RequestTrace trace) {
    trace.setCredential(WEB_SCHEME, null);
    parameters.allowOnly(
        "RoleArn",
        "RoleSessionName",
        "WebIdentityToken",
        StsParameters.DURATION,
        StsParameters.POLICY);
    RoleRequest asked = RoleRequest.of(parameters);
    // Clients send the line break that ends the token's file.
    String token =
        parameters
            .matching("WebIdentityToken", WEB_TOKEN, "a JWT of at most 20,000 characters")
            .group(1);
    WebIdentities.Grant grant =
        webIdentities
            .get()
            .orElseThrow(
                () ->
                    S3Error.invalid(
                        "InvalidAction", WEB_IDENTITY + " needs the gatehouse-oidc jar"))
            .grant(asked.account(), asked.role(), token, trace);
    Provider provider = grant.provider();
    Workload workload =
        new Workload(provider.account(), provider.name(), grant.subject(), grant.trust().id());
    TemporaryKey.RoleSession session =
        new TemporaryKey.RoleSession(
            grant.role().name(),
            grant.role().uuid(),
            asked.session(),
            workload,
            sessionPolicy(parameters, trace));
    Caller caller = temporaryKeys.admit(provider, session);
    TemporaryKeys.Issued issued =
        temporaryKeys.issue(provider, grant.binding(), asked.lifetime(), session);
    trace.setCredential(WEB_SCHEME, caller.getName());
    trace.addDetail("target", arnOf(caller, session));
    trace.addDetail("access_key_id", issued.key().id());
    return credentials(issued)
        + AwsXml.text("SubjectFromWebIdentityToken", grant.subject())
        + assumedRoleUser(caller, session)
        + AwsXml.text("Provider", provider.issuer())
        + AwsXml.text("Audience", grant.trust().terms().audience());
  }

  private @Nullable AwsPolicy sessionPolicy(StsParameters parameters, RequestTrace trace) {
    AwsPolicy policy = parameters.policy();
    if (policy != null) {
      format.requireUpgraded("A session policy");
      trace.addDetail("policy", "set");
    }
    return policy;
  }

  private static String assumedRoleUser(Caller caller, TemporaryKey.RoleSession session) {
    return AwsXml.parent(
        "AssumedRoleUser",
        AwsXml.text("AssumedRoleId", idOf(session)),
        AwsXml.text("Arn", arnOf(caller, session)));
  }

  private String sessionToken(SignerLookup.Signer signer, StsParameters parameters) {
    parameters.allowOnly(StsParameters.DURATION);
    Duration lifetime = parameters.duration(Duration.ofHours(12), Duration.ofHours(36));
    return credentials(temporaryKeys.issue(signer, lifetime, null));
  }

  private static String callerIdentity(SignerLookup.Signer signer, StsParameters parameters) {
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
    return AwsXml.text("Arn", arn) + AwsXml.text("UserId", id) + AwsXml.text("Account", account);
  }

  private static String credentials(TemporaryKeys.Issued issued) {
    return AwsXml.parent(
        "Credentials",
        AwsXml.text("AccessKeyId", issued.key().id()),
        AwsXml.text("SecretAccessKey", issued.key().secret()),
        AwsXml.text("SessionToken", issued.sessionToken().text()),
        AwsXml.text("Expiration", issued.key().expires().toString()));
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
