package dev.gatehouse.internal.oidc.signin;

import dev.gatehouse.internal.accounts.provider.Provider;
import dev.gatehouse.internal.credential.browser.SignInAddresses;
import dev.gatehouse.internal.credential.browser.SignInPages;
import dev.gatehouse.internal.http.Refusal;
import dev.gatehouse.internal.http.Reply;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pages on which a person finds its provider. It names its account, so none is listed. */
record ProviderPages(SignInPages pages, SignInAddresses addresses) {
  private static final String TITLE = "Single sign-on";

  private static final String ACCOUNT_FIELD =
      """
      <label for="account">Account</label>
      <input id="account" name="account" value="%s" autocomplete="organization" \
      autocapitalize="none" spellcheck="false" required autofocus>
      """;

  /** Returns the first page, which says why the last try failed if one did. */
  Reply askForAccount(
      HttpServletRequest request, String account, Destination to, @Nullable Refusal failure) {
    String form =
        form(request, to, ACCOUNT_FIELD.formatted(SignInPages.escape(account)), "Continue");
    String back =
        to.isAdminPage() || !addresses.hasPage()
            ? addresses.route("", request)
            : addresses.page(to.next(), request);
    return pages.page(
        request, TITLE, failure, form + SignInPages.link(back, "Use a password"), null);
  }

  Reply askForProvider(HttpServletRequest request, List<Provider> choices, Destination to) {
    StringBuilder forms = new StringBuilder();
    for (Provider provider : choices) {
      String fields = hidden("account", provider.account()) + hidden("provider", provider.name());
      forms.append(
          form(request, to, fields, "Continue with " + SignInPages.escape(provider.name())));
    }
    return pages.page(request, TITLE, null, forms.toString(), null);
  }

  private String form(HttpServletRequest request, Destination to, String fields, String button) {
    String all = to.isAdminPage() ? hidden("for", "admin") + fields : fields;
    return pages.form(request, "sso", addresses.afterSignIn(to.next(), request), all, button);
  }

  private static String hidden(String name, String value) {
    return "<input type=\"hidden\" name=\"%s\" value=\"%s\">\n"
        .formatted(name, SignInPages.escape(value));
  }
}
