import { formDialog } from "../lib/dialog.js";
import { route } from "../lib/http.js";
import {
  currentPasswordField,
  passwordField,
  proof,
  putPassword,
  showIfGenerated,
} from "../lib/passwords.js";
import { needsCode, renew, signOut } from "../lib/session.js";
import { button, nameText, note, toast } from "../lib/widgets.js";

export default {
  title: "Password",
  text: "A new password ends the old one and all of the user's tokens.",
  visible: ({ mayManage, external }) => mayManage && !external,
  render: (context) =>
    context.upToDirectory
      ? note("This password is in the LDAP directory. Change it there.")
      : button("Change password", () => change(context)),
};

function change(context) {
  const { user, isMe } = context;
  const password = passwordField("New password");
  formDialog({
    title: isMe ? "Change your password" : ["Change the password of ", nameText(user)],
    fields: isMe ? [currentPasswordField(), password] : [password],
    submit: "Change password",
    run: (values) => save(context, values),
    done() {
      toast("Changed the password");
      showIfGenerated(context, password);
    },
  });
}

async function save({ account, user, isMe, me }, { current, password }) {
  await putPassword(
    route`${account}/${user}/.auth`,
    password,
    isMe ? proof(me.label, current) : {},
  );
  if (!isMe) return;
  await renew(me.label, password).catch((error) => {
    if (!needsCode(error)) throw error;
    signOut("Your password is changed. Sign in with the new one.");
  });
}
