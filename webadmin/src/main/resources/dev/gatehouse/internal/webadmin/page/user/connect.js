import { clientSettings } from "../lib/clients.js";
import { note } from "../lib/widgets.js";

export default {
  title: "Connect",
  text: "Paste this into a shell, with the user's password in place of YOUR_PASSWORD.",
  visible: () => true,
  render: (context) => [
    context.external && note("This user has no password, so use an app password."),
    clientSettings(context),
    context.level === "user" &&
      note("A plain user can reach only the containers that an ACL or a role opens to it."),
  ],
};
