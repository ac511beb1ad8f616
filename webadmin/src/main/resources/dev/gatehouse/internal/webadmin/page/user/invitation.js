import { formDialog } from "../lib/dialog.js";
import { createInvitation, showInvitation } from "../lib/invitations.js";
import { button, nameText } from "../lib/widgets.js";

export default {
  title: "Invitation or reset link",
  text: "A one-time link on which the user chooses its own password. You pass it on.",
  visible: ({ mayManage, external, upToDirectory, isMe }) =>
    mayManage && !external && !upToDirectory && !isMe,
  render: (context) => button("New link", () => invite(context)),
};

function invite(context) {
  formDialog({
    title: ["New link for ", nameText(context.user)],
    text: "This ends any earlier link. The current password works until the link is used.",
    submit: "Create link",
    run: () => createInvitation(context),
    done: (invitation) => showInvitation(context, invitation),
  });
}
