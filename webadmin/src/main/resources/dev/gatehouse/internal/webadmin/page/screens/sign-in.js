import { h } from "../lib/dom.js";
import { field, form } from "../lib/form.js";
import { signIn, signOutNotice } from "../lib/session.js";
import { brand, note } from "../lib/widgets.js";

export function signInScreen() {
  const fields = [
    field({
      name: "user",
      label: "User",
      hint: [h("code", {}, "account:user"), ", or ", h("code", {}, ".super_admin")],
      autocomplete: "username",
      autofocus: true,
    }),
    field({
      name: "key",
      label: "Key",
      type: "password",
      autocomplete: "current-password",
      blame: /key$/,
    }),
  ];
  return [
    h("p", { class: "brand" }, brand()),
    h(
      "div",
      { class: "card stack" },
      h("h1", {}, "Sign in"),
      signOutNotice() !== "" && note(signOutNotice()),
      form({ fields, submit: "Sign in", run: ({ user, key }) => signIn(user, key) }),
    ),
  ];
}
