import { confirmDialog } from "../lib/dialog.js";
import { route } from "../lib/http.js";
import { accountHref, redirect } from "../lib/routes.js";
import { api, isAtLeast, signOut } from "../lib/session.js";
import { button, nameText, toast } from "../lib/widgets.js";

export default {
  title: "Delete",
  text: "The user and its credentials go. The account's data stays.",
  visible: ({ mayManage, me }) => mayManage && isAtLeast(me, "admin"),
  render: (context) => button("Delete user", () => remove(context), { class: "danger" }),
};

function remove({ account, user, isMe }) {
  confirmDialog({
    title: ["Delete ", nameText(user), "?"],
    text: `This cannot be undone. ${isMe ? "This is you: you" : "The user"} will lose access at once.`,
    submit: "Delete user",
    run: () => api("DELETE", route`${account}/${user}`),
    done() {
      if (isMe) {
        signOut("Your user is deleted.");
      } else {
        toast("Deleted ", nameText(user));
        redirect(accountHref(account));
      }
    },
  });
}
