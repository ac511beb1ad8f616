package dev.gatehouse.internal.admin.model;

import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.admin.model.Credential.Scheme;
import dev.gatehouse.internal.admin.model.Model.Account;
import dev.gatehouse.internal.admin.model.Model.Ask;
import dev.gatehouse.testkit.Http;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends changes and requests, and holds each answer against the model. */
final class Client {
  private static final int LEASE_SECONDS = 20;

  private record Lease(@Nullable Account account, int node) {}

  private final TwoNodes nodes;

  /** The leases that a failed change may have left behind, and when they run out. */
  private final Map<Lease, Instant> leftBehind = new HashMap<>();

  Client(TwoNodes nodes) {
    this.nodes = nodes;
  }

  /** Sends it with an admin's token or, without one, as its own sender or the super admin. */
  int send(Change change, @Nullable Credential token, int node) {
    // The node would wait for the lease on a clock that stands still.
    if (nodes
        .clock
        .instant()
        .isBefore(leftBehind.getOrDefault(new Lease(change.account, 1 - node), Instant.MIN))) {
      nodes.pass(LEASE_SECONDS);
    }
    change.byLowerAdmin = token != null;
    Verdict verdict = change.possible.get();
    Http.Request request = nodes.node(node).admin(change.method, change.path);
    if (change.sender != null) {
      request =
          change.sender.proof().apply(nodes.node(node).http.request(change.method, change.path));
      verdict = verdict.and(change.sender.isAccepted().apply(nodes.view(node)));
    } else if (token != null) {
      request =
          nodes
              .node(node)
              .http
              .request(change.method, "/auth/v2/" + change.path)
              .token(token.handle);
      verdict =
          verdict.and(
              Model.isLiveAnd(token, nodes.view(node), user -> change.isOpenTo(token.owner, user)));
    }
    change.headers.forEach(request::header);
    Http.Response reply = request.body(change.body).send();
    int status = reply.status();
    if (nodes.judge(
        "changes of " + change.kind,
        node,
        change + (token == null ? "" : " by " + token),
        verdict,
        status)) {
      leftBehind.put(
          new Lease(change.account, node), nodes.clock.instant().plusSeconds(LEASE_SECONDS));
    }
    if (status < 300) {
      change.effect.accept(nodes.outcome(node, true));
      change.receiver.accept(reply);
    } else if (status == 503 && verdict != Verdict.NO) {
      change.effect.accept(nodes.outcome(node, false));
    } else if (status == 404 && change.method.equals("DELETE")) {
      change.effect.accept(nodes.outcome(Outcome.NO_NODE, true));
    }
    return status;
  }

  /** Returns the model's verdict, with which the answer has agreed. */
  Verdict present(Credential credential, Ask ask, int node) {
    Viewpoint view = nodes.view(node);
    TestNode target = nodes.node(node);
    Verdict verdict = Model.allows(credential, ask, view);
    int status = target.send(credential.presenter.present(target.http, ask));
    nodes.judge(
        kindOf(credential, ask),
        node,
        (credential.scheme == Scheme.LOCATOR ? "GET a block" : ask) + " with " + credential,
        verdict,
        status);
    if (Model.isAdminUnderDeny(credential, ask, view) == Verdict.YES && status < 500) {
      nodes.count("requests by an admin under a Deny", "refused");
    }
    return verdict;
  }

  private static String kindOf(Credential credential, Ask ask) {
    if (ask.group() != null) {
      return "requests as a group's member";
    }
    if (credential.role != null && credential.scheme != Scheme.STS) {
      return "requests in an app password's role";
    }
    return credential.scheme == Scheme.APP_PASSWORD
        ? "requests by an app password in Basic"
        : "requests by " + credential.scheme;
  }
}
