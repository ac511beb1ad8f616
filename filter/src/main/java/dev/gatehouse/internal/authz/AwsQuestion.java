package dev.gatehouse.internal.authz;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.policy.aws.AwsKey;
import dev.gatehouse.internal.policy.aws.AwsPrincipal;
import dev.gatehouse.internal.policy.aws.AwsRequest;
import dev.gatehouse.internal.policy.aws.Evaluation;
import dev.gatehouse.internal.policy.aws.S3Action;
import dev.gatehouse.internal.text.Text;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One action of a storage request, as AWS's policies see it. A key is read only if one asks. */
final class AwsQuestion implements AwsRequest {
  private static final String V4 = "AWS4-HMAC-SHA256";
  private static final String IN_HEADER = "REST-HEADER";
  private static final String IN_QUERY = "REST-QUERY-STRING";
  private static final String IN_FORM = "POST";
  private static final DateTimeFormatter AMZ_DATE =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private final @Nullable Caller caller;
  private final S3Action action;
  private final Resource target;
  private final String resource;
  private final RequestContext context;
  private final Clock clock;
  private final Evaluation evaluation = new Evaluation(this::value);
  private List<AwsPrincipal> principals = List.of();

  private AwsQuestion(
      @Nullable Caller caller,
      S3Action action,
      Resource target,
      RequestContext context,
      Clock clock) {
    this.caller = caller;
    this.action = action;
    this.target = target;
    this.context = context;
    this.clock = clock;
    String bucket = requireNonNullElse(target.container(), "");
    resource = target.object() == null ? bucket : bucket + "/" + target.object();
  }

  /** Returns a question for each action that the request needs: nearly always one. */
  static List<AwsQuestion> allOf(
      @Nullable Caller caller,
      String method,
      Resource resource,
      RequestContext context,
      Clock clock) {
    List<AwsQuestion> questions = new ArrayList<>(1);
    for (S3Action action : S3Actions.of(method, resource, context)) {
      questions.add(new AwsQuestion(caller, action, resource, context, clock));
    }
    return questions;
  }

  /** All the policies that are asked this question share its limit on work. */
  Evaluation evaluation() {
    return evaluation;
  }

  @Override
  public S3Action action() {
    return action;
  }

  @Override
  public String resource() {
    return resource;
  }

  /**
   * Sets the principals of a bucket's policy that stand for the caller. No other policy has any.
   */
  void answerTo(List<AwsPrincipal> named) {
    principals = named;
  }

  @Override
  public List<AwsPrincipal> principals() {
    return principals;
  }

  /** Has the account's id, which no other account can take as it could a name. */
  private static String arnOf(Caller caller) {
    String id = caller.accountId().orElse("");
    Caller.AssumedRole role = caller.assumedRole();
    return (role == null
            ? new AwsPrincipal(AwsPrincipal.Type.USER, id, caller.user())
            : new AwsPrincipal(AwsPrincipal.Type.ROLE, id, role.name()))
        .toString();
  }

  @Override
  public @Nullable String value(AwsKey key) {
    Caller.AssumedRole role = caller == null ? null : caller.assumedRole();
    return switch (key) {
      case CURRENT_TIME -> clock.instant().truncatedTo(ChronoUnit.SECONDS).toString();
      case EPOCH_TIME -> Long.toString(clock.instant().getEpochSecond());
      case PRINCIPAL_ACCOUNT -> caller == null ? ANONYMOUS : caller.accountId().orElse("");
      case PRINCIPAL_ARN -> caller == null ? null : arnOf(caller);
      case PRINCIPAL_TYPE -> caller == null ? "Anonymous" : role == null ? "User" : "AssumedRole";
      case USER_NAME -> caller == null || role != null ? null : caller.user();
      case USER_ID ->
          role != null
              ? role.uuid() + ":" + role.session()
              : caller == null ? ANONYMOUS : Objects.toString(caller.uuid(), null);
      case REFERER -> context.text("Referer");
      case USER_AGENT -> context.text("User-Agent");
      case SECURE_TRANSPORT -> Boolean.toString(context.isSecure());
      case SOURCE_IP -> address();
      case PREFIX -> ofListing("prefix");
      case DELIMITER -> ofListing("delimiter");
      case MAX_KEYS -> maxKeys();
      case AUTH_TYPE -> authType();
      case SIGNATURE_VERSION -> signatureVersion();
      case SIGNATURE_AGE -> signatureAge();
      case COPY_SOURCE -> copySource();
      case ACL, CONTENT_SHA256, METADATA_DIRECTIVE, SERVER_SIDE_ENCRYPTION, STORAGE_CLASS ->
          context.isS3() ? context.onlyHeader(key.toString().substring("s3:".length())) : null;
    };
  }

  private String address() {
    String address = context.address();
    if (address.equals(Proxies.UNKNOWN)) {
      // As an absent key, it would pass a deny of some range.
      throw new Undecidable("the client's address is unknown");
    }
    return address;
  }

  private @Nullable String ofListing(String parameter) {
    if (action != S3Action.LIST_BUCKET
        || !context.isFor(target)
        || !context.method().equals("GET")) {
      return null;
    }
    if (context.onlyParameter("path") != null) {
      throw new Undecidable("the listing is by path, and not by prefix");
    }
    return context.onlyParameter(parameter);
  }

  private @Nullable String maxKeys() {
    String limit = ofListing(context.isS3() ? "max-keys" : "limit");
    if (limit != null && !limit.matches("[0-9]+")) {
      // Swift ignores a limit such as -1, and lists all that it can.
      throw new Undecidable("the listing's limit is not a whole number");
    }
    return limit;
  }

  private @Nullable String authType() {
    if (!context.isS3() || caller == null) {
      return null;
    }
    if (context.form() != null) {
      return IN_FORM;
    }
    return authorization().startsWith("AWS") ? IN_HEADER : IN_QUERY;
  }

  private @Nullable String signatureVersion() {
    String type = authType();
    if (type == null) {
      return null;
    }
    FormSigning form = context.form();
    if (form != null) {
      return form.time() == null ? "AWS" : V4;
    }
    boolean v4 =
        type.equals(IN_HEADER)
            ? authorization().startsWith(V4)
            : context.onlyParameter("AWSAccessKeyId") == null;
    return v4 ? V4 : "AWS";
  }

  /** Only a URL or a form with Signature V4 tells its age. It is in milliseconds. */
  private @Nullable String signatureAge() {
    FormSigning form = context.form();
    if (form != null) {
      Instant time = form.time();
      return time == null ? null : Long.toString(clock.millis() - time.toEpochMilli());
    }
    String date =
        V4.equals(signatureVersion()) && IN_QUERY.equals(authType())
            ? context.onlyParameter("X-Amz-Date")
            : null;
    if (date == null) {
      return null;
    }
    DateTimeFormatter format = date.endsWith("Z") ? AMZ_DATE : DateTimeFormatter.RFC_1123_DATE_TIME;
    return Long.toString(
        clock.millis() - format.parse(date.replace(" UTC", " GMT"), Instant::from).toEpochMilli());
  }

  private String authorization() {
    return requireNonNullElse(context.text("Authorization"), "");
  }

  /** Returns {@code bucket/key}, however the request spells it. */
  private @Nullable String copySource() {
    if (action != S3Action.PUT_OBJECT) {
      return null;
    }
    Resource own = context.resource();
    if (own != null && context.method().equals("COPY")) {
      requirePlainCopy(own.account());
      return own.container() + "/" + own.object();
    }
    String sent =
        context.method().equals("PUT")
            ? context.onlyHeader(context.isS3() ? "x-amz-copy-source" : "X-Copy-From")
            : null;
    if (sent == null || sent.isEmpty()) {
      return null;
    }
    String account = context.onlyHeader("X-Copy-From-Account");
    requirePlainCopy(account == null ? target.account() : Text.percentDecodeOrKeep(account));
    String source = Text.percentDecodeOrKeep(sent);
    return source.startsWith("/") ? source.substring(1) : source;
  }

  /** Swift has two ways to name a source that a statement trusts, and get another body. */
  private void requirePlainCopy(String sourceAccount) {
    if (!sourceAccount.equals(target.account())) {
      throw new Undecidable("the copy's source is in another account");
    }
    if (context.onlyHeader("X-Object-Manifest") != null) {
      throw new Undecidable("the copy has X-Object-Manifest");
    }
  }

  /** Returns the action and the resource's ARN, for a decision's reason. */
  @Override
  public String toString() {
    return action + " on " + (resource.isEmpty() ? "*" : "arn:aws:s3:::" + resource);
  }
}
