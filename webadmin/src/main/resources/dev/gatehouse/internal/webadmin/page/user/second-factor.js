import { confirmDialog, formDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { route, utf8Header } from "../lib/http.js";
import { currentPasswordField, proof } from "../lib/passwords.js";
import { refresh } from "../lib/routes.js";
import { codeField, prepareEnrolment } from "../lib/second-factor.js";
import { api, signOut } from "../lib/session.js";
import { button, toast } from "../lib/widgets.js";

export default {
  title: "Second factor",
  text: "With one, the password works only with a code from an authenticator app. Programs use app passwords.",
  visible: ({ mayManage, external }) => mayManage && !external,

  async render({ account, user, isMe, me }) {
    const path = route`${account}/${user}/.second-factor`;
    const factor = await api("GET", path);
    return [
      h("p", {}, describe(factor)),
      factor.enrolled
        ? button("Reset second factor", () => (isMe ? resetOwn(path, me) : reset(path)))
        : isMe && button("Set up second factor", () => setUp(me)),
    ];
  },
};

function describe({ enrolled, required, recovery_codes_left: left }) {
  if (enrolled) return `Set up. Recovery codes left: ${left}.`;
  return required ? "Required, and not set up yet. The next sign-in asks for it." : "Not set up.";
}

function setUp(me) {
  formDialog({
    title: "Confirm your password",
    text: "Setting up a second factor ends your tokens and sessions.",
    fields: [currentPasswordField()],
    submit: "Continue",
    run: ({ current }) => prepareEnrolment(me.label, current),
    done: (openDialog) => openDialog(),
  });
}

function resetOwn(path, me) {
  confirmDialog({
    title: "Reset your second factor?",
    text: "Its codes stop working, and your tokens and sessions end. You can then set up another.",
    fields: [currentPasswordField(), codeField()],
    submit: "Reset second factor",
    run: ({ current, code }) =>
      api("DELETE", path, {
        headers: { ...proof(me.label, current), "X-Auth-Code": utf8Header(code) },
      }),
    done: () => signOut("Your second factor is removed."),
  });
}

function reset(path) {
  confirmDialog({
    title: "Reset the second factor?",
    text: "Whoever knows the password can then sign in, so be sure who is asking. The user's tokens and sessions end.",
    submit: "Reset second factor",
    run: () => api("DELETE", path),
    async done() {
      await refresh();
      toast("Reset the second factor");
    },
  });
}
