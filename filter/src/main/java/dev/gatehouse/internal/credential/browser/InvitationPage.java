package dev.gatehouse.internal.credential.browser;

import dev.gatehouse.internal.accounts.password.PasswordPolicy;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.credential.invitation.Invitations;
import dev.gatehouse.internal.http.ApiCall;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.http.Routes;
import dev.gatehouse.internal.http.StoreFailures;
import dev.gatehouse.internal.identity.User;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Where a link from the Java API leads: its holder chooses a password, and is signed in. */
public final class InvitationPage implements Routes {
  public static final String ROUTE = "invitation";

  /** The token is the link's fragment, which reaches no server and so no log. */
  private static final String SCRIPT =
      """
      function readLink() {
        const { token, username } = document.forms[0].elements;
        token.value = location.hash.slice(1) || token.value;
        const name = token.value.split(".")[0].replace(/-/g, "+").replace(/_/g, "/");
        const bytes = Uint8Array.from(atob(name), (byte) => byte.charCodeAt(0));
        username.value = new TextDecoder().decode(bytes).replace("/", ":");
        document.getElementById("by-hand").hidden = token.value !== "";
      }
      addEventListener("hashchange", readLink);
      readLink();
      """;

  private static final String FIELDS =
      """
      <div id="by-hand">
      <label for="token">The part of your link after #</label>
      <input id="token" name="token" value="%s" autocomplete="off" required>
      </div>
      <label for="username">User</label>
      <input id="username" name="username" autocomplete="username" readonly>
      <label for="password">New password, of at least %s characters</label>
      <input id="password" name="password" type="password" autocomplete="new-password" \
      required autofocus>
      <label for="repeated">The same again</label>
      <input id="repeated" name="repeated" type="password" autocomplete="new-password" required>
      """;

  private final Invitations invitations;
  private final PasswordPolicy policy;
  private final SecondStep secondStep;
  private final SignInAddresses addresses;
  private final SignInPages pages;
  private final StoreFailures failures = new StoreFailures();

  public InvitationPage(
      Config config,
      Invitations invitations,
      PasswordPolicy policy,
      SecondStep secondStep,
      SignInAddresses addresses) {
    this.invitations = invitations;
    this.policy = policy;
    this.secondStep = secondStep;
    this.addresses = addresses;
    pages = new SignInPages(config, addresses);
  }

  @Override
  public void addTo(Router router) {
    router.add("GET", ROUTE, call -> page(call.request(), "", call.query("next").orElse(""), null));
    router.add("POST", ROUTE, this::submit);
  }

  private Reply submit(ApiCall call) {
    CrossOrigin.refuse(call.request());
    PostedForm form = new PostedForm(call);
    try {
      return accept(call, form);
    } catch (Refusal refusal) {
      return page(call.request(), form.get("token"), form.get("next"), refusal);
    } catch (StoreException e) {
      return page(call.request(), form.get("token"), form.get("next"), failures.explain(e));
    }
  }

  private Reply accept(ApiCall call, PostedForm form) {
    call.trace().setCredential("invitation", null);
    Invitations.Link link = invitations.inspect(form.get("token").strip());
    call.trace().setCredential("invitation", link.user().toString());
    if (!form.get("password").equals(form.get("repeated"))) {
      throw Refusal.badRequest("The two passwords differ");
    }
    String auth = invitations.accept(link, form.get("password"));
    User user =
        invitations
            .users()
            .read(link.user())
            .filter(now -> now.auth().equals(auth))
            .orElseThrow(() -> Refusal.conflict("The user was changed meanwhile; sign in"));
    return secondStep.after(call, user, SignIn.PASSWORD, form.get("next"));
  }

  private Reply page(
      HttpServletRequest request, String token, String next, @Nullable Refusal failure) {
    String fields = FIELDS.formatted(SignInPages.escape(token), policy.minLength());
    String form =
        pages.form(request, ROUTE, addresses.afterSignIn(next, request), fields, "Set password");
    return pages.page(request, "Choose your password", failure, form, SCRIPT);
  }
}
