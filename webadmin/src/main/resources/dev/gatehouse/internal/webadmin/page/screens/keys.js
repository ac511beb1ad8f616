import { confirmDialog } from "../lib/dialog.js";
import { checkbox } from "../lib/form.js";
import { Problem, route } from "../lib/http.js";
import { api, isAtLeast } from "../lib/session.js";
import { button, pageHeader, section, toast } from "../lib/widgets.js";

export default {
  path: "keys",
  nav: { label: "Signing keys", visible: (me) => isAtLeast(me, "super_admin") },

  render({ me }) {
    if (!isAtLeast(me, "super_admin")) {
      throw new Problem("The signing keys are the super admin's", { status: 403 });
    }
    return [
      pageHeader({ title: "Signing keys", detail: "They sign JWTs, macaroons and locators." }),
      section(
        {
          title: "Rotation",
          text: "A new key signs from now on. Tokens, S3 keys and keys in the settings stay as they are.",
        },
        button("Rotate the key", confirmRotation),
      ),
    ];
  },
};

function confirmRotation() {
  confirmDialog({
    title: "Rotate the key?",
    text: "What earlier keys have signed keeps working for the grace period, and no longer.",
    fields: [
      checkbox({
        name: "atOnce",
        label: "Retire earlier keys at once",
        hint: "For a key that has leaked. Every JWT, macaroon and locator stops working.",
      }),
    ],
    submit: "Rotate",
    run: ({ atOnce }) => api("POST", route`.rotate-key`, { query: atOnce ? { grace: "0" } : {} }),
    done: ({ grace }) =>
      toast(
        grace ? `Earlier keys verify for at most ${span(grace)}` : "Earlier keys no longer verify",
      ),
  });
}

function span(seconds) {
  return seconds >= 7200 ? `${Math.ceil(seconds / 3600)} hours` : `${seconds} seconds`;
}
