package dev.gatehouse.internal.admin.totp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.internal.accounts.secondfactor.Requirement;
import dev.gatehouse.internal.accounts.secondfactor.SecondProof;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.router.Input;
import dev.gatehouse.internal.credential.totp.QrEncoder;
import dev.gatehouse.internal.credential.totp.RequirementAdmin;
import dev.gatehouse.internal.credential.totp.SecondFactors;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.identity.Actor;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.internal.identity.UserName;
import dev.gatehouse.internal.text.Json;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/** Users' second factors, and what their accounts require. */
public record SecondFactorRoutes(
    SecondFactors factors, RequirementAdmin requirements, QrEncoder qrEncoder, AdminRouter admin) {
  private static final String OF_ACCOUNT = "v2/{account}/.second-factor";
  private static final String OF_USER = "v2/{account}/{user}/.second-factor";

  public void addTo(Router router) {
    admin.add("GET", OF_ACCOUNT, this::getRequirement);
    admin.add("PUT", OF_ACCOUNT, this::setRequirement, Input.BODY);
    admin.add("GET", OF_USER, this::describe);
    admin.add("DELETE", OF_USER, this::reset);
    // The only two that a user can call while it lacks a factor that it must have.
    router.add("POST", OF_USER, this::propose);
    router.add("PUT", OF_USER, this::enrol);
  }

  private Reply getRequirement(Actor actor, ApiCall call) {
    return Reply.json(requirements.get(actor, call.param("account")).toJson());
  }

  private Reply setRequirement(Actor actor, ApiCall call) throws IOException {
    Requirement requirement = parse(call, List.of(Requirement.FIELD), Requirement::parse);
    call.trace().addDetail(Requirement.FIELD, requirement.word());
    requirements.set(actor, call.param("account"), requirement);
    return Reply.empty(204);
  }

  private Reply describe(Actor actor, ApiCall call) {
    SecondFactors.Summary summary = factors.describe(actor, nameOf(call));
    return Reply.json(
        Json.object()
            .put("enrolled", summary.enrolled())
            .put("required", summary.required())
            .put("recovery_codes_left", summary.recoveryCodesLeft()));
  }

  private Reply reset(Actor actor, ApiCall call) {
    factors.reset(actor, nameOf(call), SecondProof.codeIn(call).code() != null);
    return Reply.empty(204);
  }

  private Reply propose(ApiCall call) {
    User user = self(call);
    Input.refuseUndeclared(call);
    Totp totp = factors.propose(user);
    String uri = totp.uri(user.name());
    ObjectNode reply = Json.object().put("secret", totp.secret()).put("uri", uri);
    qrEncoder
        .draw(uri)
        .ifPresent(
            drawn ->
                reply.putObject("qr_code").put("size", drawn.size()).put("path", drawn.path()));
    return Reply.json(reply);
  }

  private Reply enrol(ApiCall call) throws IOException {
    record Confirmation(Totp totp, String code) {}
    User user = self(call);
    Input.refuseUndeclared(call, Input.BODY);
    Confirmation sent =
        parse(
            call,
            List.of("secret", "code"),
            body -> new Confirmation(new Totp(Json.text(body, "secret")), Json.text(body, "code")));
    ObjectNode reply = Json.object();
    factors
        .enrol(user, sent.totp(), sent.code())
        .recoveryCodes()
        .forEach(reply.putArray("recovery_codes")::add);
    return Reply.json(201, reply);
  }

  /** An admin who set one up for another user would know both factors. */
  private User self(ApiCall call) {
    User user = admin.byFirstFactor(call);
    if (!user.name().equals(nameOf(call))) {
      throw Refusal.forbidden("Only the user itself can set up its second factor");
    }
    return user;
  }

  private static <T> T parse(ApiCall call, List<String> fields, Function<ObjectNode, T> parser)
      throws IOException {
    ObjectNode body = call.json();
    try {
      Json.checkFields(body, fields);
      return parser.apply(body);
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The body is refused: " + e.getMessage());
    }
  }

  private static UserName nameOf(ApiCall call) {
    return new UserName(call.param("account"), call.param("user"));
  }
}
