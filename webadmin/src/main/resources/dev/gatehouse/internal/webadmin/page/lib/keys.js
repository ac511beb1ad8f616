// Choosing a user's key, storing it, and showing it for the only time.

import { clientSettings } from "./clients.js";
import { codeBlock } from "./copy.js";
import { infoDialog } from "./dialog.js";
import { h } from "./dom.js";
import { field } from "./form.js";
import { Problem, utf8Header } from "./http.js";
import { api } from "./session.js";
import { button, nameText } from "./widgets.js";

// 32 characters, so that each is as likely as another, and none looks like another.
const ALPHABET = "abcdefghijkmnpqrstuvwxyz23456789";
const KEY_LENGTH = 28;

export function keyField(label) {
  const key = field({
    name: "key",
    label,
    type: "password",
    autocomplete: "new-password",
    hint: "Type one, or generate a random one.",
    blame: /^The key/,
    beside: button("Generate", () =>
      Object.assign(key.input, { type: "text", value: randomKey() }),
    ),
    // Whatever is typed over a generated key is the user's own.
    oninput: () => (key.input.type = "password"),
  });
  return key;
}

/** Sends a key to a route that takes one. */
export async function putKey(path, key, headers) {
  if (!survivesHeader(key)) {
    throw new Problem("A key cannot start or end with a space, which clients would drop", {
      field: "key",
    });
  }
  await api("PUT", path, { headers: { "X-Auth-User-Key": encodeURIComponent(key), ...headers } });
}

export function survivesHeader(text) {
  return !/^ | $|\p{Cc}/u.test(text);
}

/** Takes a keyField. A typed key may be a password that is used elsewhere, so only a generated one is shown. */
export function showIfGenerated(who, { input }) {
  if (input.type === "password") return;
  const key = input.value;
  infoDialog(
    ["The key of ", nameText(`${who.account}:${who.user}`)],
    h("p", { class: "muted" }, "Copy it now. This page cannot show it again."),
    codeBlock(key, "the key", "Key"),
    clientSettings(who, key),
  );
}

function randomKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(KEY_LENGTH));
  return Array.from(bytes, (byte) => ALPHABET[byte % ALPHABET.length]).join("");
}

/** Asks for what `proof` needs. */
export function currentKeyField() {
  return field({
    name: "current",
    label: "Current key",
    type: "password",
    autocomplete: "current-password",
    blame: /^Wrong/,
  });
}

/** A token is not enough to change one's own keys. These headers have no escapes. */
export function proof(name, key) {
  if (!survivesHeader(name) || !survivesHeader(key)) {
    throw new Problem(
      "Your name or key has a space at one end, which cannot be sent; ask an admin for a new key",
      { field: "current" },
    );
  }
  return { "X-Auth-Admin-User": utf8Header(name), "X-Auth-Admin-Key": utf8Header(key) };
}
