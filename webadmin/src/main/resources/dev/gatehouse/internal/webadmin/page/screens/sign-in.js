import { formDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { field, form } from "../lib/form.js";
import { Problem } from "../lib/http.js";
import { codeField, prepareEnrolment } from "../lib/second-factor.js";
import { needsCode, signIn, signOutNotice } from "../lib/session.js";
import { hasSingleSignOn, singleSignOnLink } from "../lib/single-sign-on.js";
import { brand, note } from "../lib/widgets.js";

export async function signInScreen() {
  const fields = [
    field({
      name: "user",
      label: "User",
      hint: [h("code", {}, "account:user"), ", or ", h("code", {}, ".super_admin")],
      autocomplete: "username",
      autofocus: true,
    }),
    field({
      name: "password",
      label: "Password",
      type: "password",
      autocomplete: "current-password",
      blame: /password$/,
    }),
  ];
  return [
    h("p", { class: "brand" }, brand()),
    h(
      "div",
      { class: "card stack" },
      h("h1", {}, "Sign in"),
      signOutNotice() !== "" && note(signOutNotice()),
      form({ fields, submit: "Sign in", run: submit }),
      (await hasSingleSignOn()) && singleSignOnLink("Use single sign-on"),
    ),
  ];
}

/** A name or a password may have a space at one end, so a stray one is pointed out and not dropped. */
async function submit(values) {
  try {
    await signInOrAskForMore(values);
  } catch (error) {
    const padded = Object.keys(values).find((name) => values[name] !== values[name].trim());
    if (!padded || error.status !== 401) throw error;
    throw new Problem(`${error.message}. This has a space at one end`, { field: padded });
  }
}

async function signInOrAskForMore({ user, password }) {
  try {
    await signIn(user, password);
  } catch (error) {
    if (needsCode(error)) {
      formDialog({
        title: "Enter your code",
        fields: [codeField()],
        submit: "Verify",
        run: ({ code }) => signIn(user, password, code),
      });
    } else if (error.status === 401 && error.message.includes("must set up a second factor")) {
      const openDialog = await prepareEnrolment(user, password);
      openDialog();
    } else {
      throw error;
    }
  }
}
