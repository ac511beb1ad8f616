// Choosing a user's password, storing it, and showing it for the only time.

import { clientSettings } from "./clients.js";
import { codeBlock } from "./copy.js";
import { infoDialog } from "./dialog.js";
import { h } from "./dom.js";
import { field } from "./form.js";
import { Problem, utf8Header } from "./http.js";
import { api, currentUser } from "./session.js";
import { freshSignInField } from "./single-sign-on.js";
import { button, nameText } from "./widgets.js";

// 32 characters, so that each is as likely as another, and none looks like another.
const ALPHABET = "abcdefghijkmnpqrstuvwxyz23456789";
const PASSWORD_LENGTH = 28;

export function passwordField(label) {
  const password = field({
    name: "password",
    label,
    type: "password",
    autocomplete: "new-password",
    hint: "Type one, or generate a random one.",
    blame: /^The password/,
    beside: button("Generate", () =>
      Object.assign(password.input, { type: "text", value: randomPassword() }),
    ),
    // Whatever is typed over a generated password is the user's own.
    oninput: () => (password.input.type = "password"),
  });
  return password;
}

/** Sends a password to a route that takes one. */
export async function putPassword(path, password, headers) {
  if (!survivesHeader(password)) {
    throw new Problem("A password cannot start or end with a space, which clients would drop", {
      field: "password",
    });
  }
  // The routes take a password of any length unless the operator has set one.
  const { min_password_length: minLength } = await api("GET", "v2/.password-policy");
  if ([...password.normalize()].length < minLength) {
    throw new Problem(`The password must have at least ${minLength} characters`, {
      field: "password",
    });
  }
  await api("PUT", path, {
    headers: { "X-Auth-User-Key": encodeURIComponent(password), ...headers },
  });
}

export function survivesHeader(text) {
  return !/^ | $|\p{Cc}/u.test(text);
}

/** Takes a passwordField. A typed password may be a password that is used elsewhere, so only a generated one is shown. */
export function showIfGenerated(who, { input }) {
  if (input.type === "password") return;
  const password = input.value;
  infoDialog(
    ["The password of ", nameText(`${who.account}:${who.user}`)],
    h("p", { class: "muted" }, "Copy it now. This page cannot show it again."),
    codeBlock(password, "the password", "Password"),
    clientSettings(who, password),
  );
}

function randomPassword() {
  const bytes = crypto.getRandomValues(new Uint8Array(PASSWORD_LENGTH));
  return Array.from(bytes, (byte) => ALPHABET[byte % ALPHABET.length]).join("");
}

/** Asks for what `proof` needs. */
export function currentPasswordField() {
  if (currentUser()?.provider) return freshSignInField();
  return field({
    name: "current",
    label: "Current password",
    type: "password",
    autocomplete: "current-password",
    blame: /^Wrong.*password/,
  });
}

/** A token is not enough to change one's own credentials. These headers have no escapes. */
export function proof(name, password) {
  if (currentUser()?.provider) return {};
  if (!survivesHeader(name) || !survivesHeader(password)) {
    throw new Problem(
      "Your name or password has a space at one end, which cannot be sent; ask an admin for a new password",
      { field: "current" },
    );
  }
  return { "X-Auth-Admin-User": utf8Header(name), "X-Auth-Admin-Key": utf8Header(password) };
}
