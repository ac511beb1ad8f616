package dev.gatehouse.internal.admin.model;

import dev.gatehouse.testkit.Http;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An admin's request, with what the model says it needs and does. */
final class Change {
  record Sender(UnaryOperator<Http.Request> proof, Function<Viewpoint, Verdict> isAccepted) {}

  final String kind;
  final String method;
  final String path;
  final Map<String, String> headers = new TreeMap<>();

  /** Whose admins may make it. Null leaves it to the super admin. */
  final Model.@Nullable Account account;

  /** The user that it is about. */
  Model.@Nullable Person target;

  Model.Rank leastLevel = Model.Rank.ADMIN;
  boolean makesResellerAdmin;

  /** Whether it reaches a reseller admin who is not its target, as only the super admin may. */
  Supplier<Verdict> reachesResellerAdmin = () -> Verdict.NO;

  /** Whether the latest try was not the super admin's. */
  boolean byLowerAdmin;

  /** Set if it is a user's own request, to any path, in place of an admin's. */
  @Nullable Sender sender;

  String body = "";
  Supplier<Verdict> possible = () -> Verdict.YES;
  Consumer<Outcome> effect = outcome -> {};

  /** Takes a successful reply. */
  Consumer<Http.Response> receiver = reply -> {};

  Change(String kind, Model.@Nullable Account account, String method, String path) {
    this.kind = kind;
    this.account = account;
    this.method = method;
    this.path = path;
  }

  Verdict isOpenTo(Model.Person admin, Model.User user) {
    if (account == null
        || makesResellerAdmin
        || !Model.isAdmin(admin, user, account)
        || user.adminLevel().compareTo(leastLevel) < 0) {
      return Verdict.NO;
    }
    return (target == null ? reachesResellerAdmin.get() : target.isResellerAdmin()).not();
  }

  @Override
  public String toString() {
    return (method + " " + path + " " + headers + " " + body.lines().findFirst().orElse(""))
        .strip();
  }
}
