package dev.gatehouse.internal.credential.keystone;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.regex.Pattern;

/** Tells a client which version is here, and where to go if it has come to the wrong address. */
record VersionDiscovery(KeystoneRouter router) {
  /** What clients make of a login URL that is not Keystone v3's. */
  private static final Pattern MISPLACED_LOGIN =
      Pattern.compile("(v1|v1\\.0|v2\\.0|v3|auth)(/v3|/v2\\.0)?(/auth)?/tokens");

  private static final List<List<String>> OLD_VERSIONS = List.of(List.of("v1.0"), List.of("v2.0"));

  void add() {
    router.add("GET", "", this::describe);
    // A browser gets the admin page at this address.
    router.divert(call -> call.segments().isEmpty() && asksForVersions(call), this::list);
    router.divert(call -> isMisplacedDiscovery(call) || isMisplacedLogin(call), this::misplaced);
    router.divert(
        call -> call.segments().indexOf(KeystoneRouter.VERSION) == 0 && !router.hasRoute(call),
        call -> {
          throw Refusal.notFound(
              "Of Keystone, Gatehouse has only tokens, application credentials and EC2 credentials");
        });
  }

  private Reply describe(ApiCall call) {
    if (isV1Login(call)) {
      throw Refusal.badRequest(
          "This is Keystone's address. Set the client's auth version to 3, or end the URL in v1.0");
    }
    return Reply.json(200, Json.object().set("version", version(call)));
  }

  private Reply list(ApiCall call) {
    ObjectNode json = Json.object();
    json.putObject("versions").putArray("values").add(version(call));
    return Reply.json(300, json);
  }

  private ObjectNode version(ApiCall call) {
    ObjectNode version = Json.object().put("id", "v3.14").put("status", "stable");
    version.putArray("links").addObject().put("rel", "self").put("href", router.url(call) + "/");
    return version;
  }

  /** Not a 401, after which {@code openstack} tries to log in from within its login, and hangs. */
  private Reply misplaced(ApiCall call) {
    throw Refusal.badRequest(
        "For Keystone, set OS_IDENTITY_API_VERSION=3 and use the auth URL " + router.url(call));
  }

  private static boolean isMisplacedDiscovery(ApiCall call) {
    return OLD_VERSIONS.contains(call.segments())
        && !isV1Login(call)
        && call.header("User-Agent").orElse("").contains("keystoneauth1");
  }

  private static boolean asksForVersions(ApiCall call) {
    return call.request().getMethod().equals("GET")
        && "application/json".equals(call.request().getHeader("Accept"));
  }

  private static boolean isV1Login(ApiCall call) {
    return call.header("X-Auth-User").or(() -> call.header("X-Storage-User")).isPresent();
  }

  private boolean isMisplacedLogin(ApiCall call) {
    return call.request().getMethod().equals("POST")
        && MISPLACED_LOGIN.matcher(String.join("/", call.segments())).matches()
        && !router.hasRoute(call);
  }
}
