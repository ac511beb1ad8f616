// Setting up a second factor, from a user's own screen or from the sign-in screen.

import { codeBlock } from "./copy.js";
import { formDialog, infoDialog } from "./dialog.js";
import { qrCode } from "./dom.js";
import { field } from "./form.js";
import { route, send } from "./http.js";
import { proof } from "./passwords.js";
import { signOut } from "./session.js";
import { note } from "./widgets.js";

export function codeField(hint = "From your authenticator app, or a recovery code.") {
  return field({
    name: "code",
    label: "Code",
    hint,
    autocomplete: "one-time-code",
    autofocus: true,
    blame: /\bcodes?\b/,
  });
}

/** Returns a function that opens the dialog, once the server has accepted the password. */
export async function prepareEnrolment(fullName, password) {
  const [, account, user] = /^([^:]*):(.*)$/s.exec(fullName);
  const path = route`${account}/${user}/.second-factor`;
  const headers = proof(fullName, password);
  const { secret, qr_code: picture } = await (await send("POST", path, { headers })).json();
  return () =>
    formDialog({
      title: "Set up a second factor",
      text: "Scan this with an authenticator app, or type the key into it.",
      content: [picture && qrCode(picture), codeBlock(secret, "the key", "Key")],
      fields: [codeField("The six digits that the app then shows.")],
      submit: "Confirm",
      run: async ({ code }) =>
        (await send("PUT", path, { headers, json: { secret, code } })).json(),
      done: showRecoveryCodes,
    });
}

function showRecoveryCodes({ recovery_codes: codes }) {
  infoDialog(
    "Save your recovery codes",
    note("Each signs you in once without the app. They cannot be shown again."),
    codeBlock(codes.join("\n"), "the recovery codes", "Recovery codes"),
  ).addEventListener("close", () =>
    signOut("Your second factor is set up. Sign in with the app's next code."),
  );
}
