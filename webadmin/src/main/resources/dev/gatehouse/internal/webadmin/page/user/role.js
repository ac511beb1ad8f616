import { confirmDialog } from "../lib/dialog.js";
import { form } from "../lib/form.js";
import { route } from "../lib/http.js";
import { chosenRank, rankFields, rankHeaders } from "../lib/ranks.js";
import { refresh } from "../lib/routes.js";
import { api, isAtLeast, signOut } from "../lib/session.js";
import { toast } from "../lib/widgets.js";

export default {
  title: "Role",
  text: "A new role keeps the key and ends the user's tokens.",
  visible: ({ mayManage, me }) => mayManage && isAtLeast(me, "admin"),

  render({ account, user, rank, isMe, me }) {
    const save = (chosen) =>
      api("PUT", route`${account}/${user}/.groups`, { headers: rankHeaders(chosen) });
    return form({
      fields: rankFields(me, rank),
      submit: "Save role",
      async run(values) {
        const chosen = chosenRank(values);
        if (isMe && chosen !== rank) {
          stepDown(() => save(chosen));
          return;
        }
        await save(chosen);
        toast("Saved the role");
        await refresh();
      },
    });
  },
};

function stepDown(run) {
  confirmDialog({
    title: "Give up your role?",
    text: "You will be signed out, and only another admin can give the role back.",
    submit: "Give up role",
    run,
    done: () => signOut("Your role has changed. Sign in again to go on."),
  });
}
