package dev.gatehouse.internal.pipeline;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Acls;
import dev.gatehouse.Decision;
import dev.gatehouse.Resource;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.RequestContext;
import dev.gatehouse.internal.authz.StoragePaths;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.http.Attributes;
import dev.gatehouse.internal.http.Proxies;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.RequestPath;
import dev.gatehouse.internal.identity.Caller;
import dev.gatehouse.internal.identity.Suspension;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Says what the filter would decide, by taking an imagined request the way of a real one. */
public final class Explainer {
  /**
   * A request to decide on.
   *
   * @param caller null for an anonymous one
   * @param path as it would be sent, below the context path
   * @param address of the client, or {@link Proxies#UNKNOWN}
   */
  public record Question(
      @Nullable Caller caller,
      String method,
      String path,
      Map<String, String> headers,
      String address) {
    public Question(Caller caller, String method, String path) {
      this(caller, method, path, Map.of(), Proxies.UNKNOWN);
    }

    private Question in(String accountId) {
      return new Question(
          caller, method, "/v1/" + Text.percentEncode(accountId) + path, headers, address);
    }
  }

  /** What part the ACLs had in an answer. */
  public enum AclUse {
    /** They were read. */
    APPLIED,
    /** A real request would meet none either. */
    NONE,
    /** They were left out, because the application keeps them to itself. */
    UNKNOWN,
    /** They were left out, because the asker does not own the account. */
    HIDDEN
  }

  /** The decision, and how far it can be trusted. */
  public record Answer(Decision decision, AclUse acls) {
    /** Returns the answer for a suspended user, which also tells what will hold afterwards. */
    public Answer during(Suspension suspension) {
      String otherwise = decision instanceof Decision.Allowed ? "allowed" : "denied";
      return new Answer(
          new Decision.Denied(
              401,
              suspension.reason()
                  + ". Otherwise it would be "
                  + otherwise
                  + ": "
                  + decision.reason()),
          acls);
    }

    private Answer because(String reason) {
      return new Answer(
          decision instanceof Decision.Denied denied
              ? new Decision.Denied(denied.status(), reason)
              : new Decision.Allowed(((Decision.Allowed) decision).owner(), reason),
          acls);
    }
  }

  private final Authorizer authorizer;
  private final BucketNames buckets;
  private final ObjectStore store;
  private final String authPrefix;
  private final boolean delegating;

  public Explainer(Config config, Authorizer authorizer, BucketNames buckets, ObjectStore store) {
    this.buckets = buckets;
    this.authorizer = authorizer;
    this.store = store;
    authPrefix = config.authPrefix();
    delegating = config.delegatesAuthorization();
  }

  /** Answers the question that {@code asker} sent in the request {@code real}. */
  public Answer explain(HttpServletRequest real, Caller asker, Question question) {
    BiPredicate<Resource, RequestContext> mayUseAcls =
        (resource, context) -> owns(asker, resource, context);
    Question foreign = inAnotherAccount(real, question);
    if (foreign != null) {
      Answer answer = answer(real, foreign, true, mayUseAcls);
      return answer.because(
          "As an S3 request for a global bucket name: " + answer.decision().reason());
    }
    Answer plain = answer(real, question, false, mayUseAcls);
    Question stored =
        plain.decision() instanceof Decision.Allowed ? asS3Reads(real, question) : null;
    if (stored == null) {
      return plain;
    }
    Answer byS3 = answer(real, stored, true, mayUseAcls);
    String s3Reason =
        "As an S3 request, which is for " + stored.path() + ": " + byS3.decision().reason();
    String path = pathOf(real, question);
    if (!authorizer.isRouted(question.method(), path)
        && startsWithContainer(real, requireNonNull(question.caller()), path)) {
      return byS3.because(s3Reason);
    }
    // The path may well be the application's, so both readings are told.
    return byS3.decision() instanceof Decision.Denied
        ? plain.because(
            plain.decision().reason()
                + ". This holds only for a path of the application. As a bucket and key it is denied; for the cause, check "
                + stored.path())
        : plain;
  }

  /** Answers as {@code Access.can} would, for the action on the question's path as it stands. */
  public Answer explainAction(HttpServletRequest real, Question question, String action) {
    RequestContext context = authorizer.contextOf(imagined(real, question));
    return new Answer(
        authorizer.decideAction(question.caller(), action, question.path(), context), AclUse.NONE);
  }

  /** Returns whether this server keeps a container of the caller's that the path starts with. */
  public boolean startsWithContainer(HttpServletRequest real, Caller caller, String path) {
    try {
      return real.getServletContext().getAttribute(Attributes.ACL_SOURCE) != null
          && store
              .containerMetadata(
                  new ContainerPath(caller.accountId().orElseThrow(), path.split("/", 3)[1]))
              .isPresent();
    } catch (IllegalArgumentException noContainersName) {
      return false;
    }
  }

  /** Rules and S3 write a resource as /container/object, in the caller's own account. */
  private @Nullable Question asS3Reads(HttpServletRequest real, Question question) {
    Caller caller = question.caller();
    String accountId = caller == null ? null : caller.accountId().orElse(null);
    if (accountId == null || StoragePaths.matches(pathOf(real, question))) {
      return null;
    }
    return question.in(accountId);
  }

  /**
   * Returns null unless the path starts with a bucket that S3 finds outside the caller's account.
   */
  private @Nullable Question inAnotherAccount(HttpServletRequest real, Question question) {
    if (!buckets.areGlobal()) {
      return null;
    }
    String path = pathOf(real, question);
    if (StoragePaths.matches(path)
        || (path + "/").startsWith(authPrefix)
        || authorizer.isRouted(question.method(), path)) {
      return null;
    }
    Caller caller = question.caller();
    String own = caller == null ? "" : caller.accountId().orElse("");
    return buckets
        .locate(new Resource(own, path.split("/", 3)[1], null), caller)
        .filter(bucket -> !bucket.account().equals(own))
        .map(bucket -> question.in(bucket.account()))
        .orElse(null);
  }

  private static String pathOf(HttpServletRequest real, Question question) {
    return RequestPath.of(imagined(real, question)).decoded();
  }

  /** Decides with every ACL that can be had, for a caller that asks about itself. */
  public Decision decide(HttpServletRequest real, Question question) {
    return answer(real, question, false, (resource, context) -> true).decision();
  }

  private Answer answer(
      HttpServletRequest real,
      Question question,
      boolean byS3,
      BiPredicate<Resource, RequestContext> mayUseAcls) {
    HttpServletRequest request = imagined(real, question);
    Target target;
    try {
      target = Target.of(request, RequestPath.of(request), authorizer, delegating);
    } catch (Refusal refused) {
      return new Answer(new Decision.Denied(refused.status(), refused.reason()), AclUse.NONE);
    }
    if ((target.path() + "/").startsWith(authPrefix)) {
      throw Refusal.badRequest(
          "The path is under " + authPrefix + ", where each route has rules of its own");
    }
    Resource resource = target.resource();
    if (resource == null) {
      return new Answer(
          authorizer.decide(question.caller(), question.method(), target.path()), AclUse.NONE);
    }
    RequestContext context = authorizer.contextOf(request).naming(resource, byS3);
    Caller caller = question.caller();
    String method = question.method();
    boolean visible = target.delegated() && mayUseAcls.test(resource, context);
    AclUse use = target.delegated() ? AclUse.UNKNOWN : AclUse.NONE;
    Acls acls = Acls.NONE;
    if (target.delegated()
        && real.getServletContext().getAttribute(Attributes.ACL_SOURCE)
            instanceof AclSource source) {
      use = visible ? AclUse.APPLIED : AclUse.HIDDEN;
      acls = visible ? read(source, resource) : Acls.NONE;
    }
    if (!visible) {
      return new Answer(authorizer.decideWithoutAcls(caller, method, resource, context), use);
    }
    // A real request is not told of a deny unless something else would have allowed it.
    Decision decision = authorizer.decide(caller, method, resource, context, acls);
    return new Answer(
        decision instanceof Decision.Denied
            ? authorizer.unlessBucketDenies(decision, caller, method, resource, context)
            : decision,
        use);
  }

  private static HttpServletRequest imagined(HttpServletRequest real, Question question) {
    String[] target = question.path().split("\\?", 2);
    RequestLine line =
        new RequestLine(question.method(), target[0], target.length == 2 ? target[1] : null);
    return new ImaginedRequest(real, line, question.headers(), question.address());
  }

  /** Only an owner may see ACLs, and a verdict that depends on them would give them away. */
  private boolean owns(Caller asker, Resource resource, RequestContext context) {
    return authorizer.decideWithoutAcls(asker, "HEAD", resource, context)
            instanceof Decision.Allowed allowed
        && allowed.owner();
  }

  private static Acls read(AclSource source, Resource resource) {
    try {
      return source.aclsOf(resource);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The path is refused: " + e.getMessage());
    }
  }
}
