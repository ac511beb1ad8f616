package dev.gatehouse.internal.admin.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.admin.model.Model.Account;
import dev.gatehouse.internal.crypto.Secrets;

/** Sets an account's key, and uses URLs that are signed with it or with another. */
record TemporaryUrls(TwoNodes nodes) {
  private static final long FAR = 4_000_000_000L;

  Change setKey(Credential token, String key) {
    Account account = token.owner.account;
    Change change = new Change("keys of URLs", account, "POST", "/v1/AUTH_" + account.name);
    change.headers.put("X-Account-Meta-Temp-URL-Key", key);
    change.sender =
        new Change.Sender(
            request -> request.token(token.handle),
            view ->
                Model.isLiveAnd(
                    token, view, user -> Verdict.of(Model.isAdmin(token.owner, user, account))));
    change.effect = outcome -> account.urlKey.set(outcome, key);
    return change;
  }

  /** A URL has no user, so only its key and its account can end it. */
  void request(Account account, String key) {
    String path = "/v1/AUTH_" + account.name + "/logs/o";
    byte[] signed = ("GET\n" + FAR + "\n" + path).getBytes(UTF_8);
    String signature = Secrets.hex(Secrets.hmac("HmacSHA256", key.getBytes(UTF_8), signed));
    String url = path + "?temp_url_sig=" + signature + "&temp_url_expires=" + FAR;
    for (int node = 0; node < 2; node++) {
      Viewpoint view = nodes.view(node);
      nodes.judge(
          "requests by a temporary URL",
          node,
          "GET " + path + " signed with " + key,
          account
              .urlKey
              .is(view, key::equals)
              .and(account.suspendedUntil.is(view, view.now()::isBefore).not()),
          nodes.node(node).send(nodes.node(node).http.get(url)));
    }
  }
}
