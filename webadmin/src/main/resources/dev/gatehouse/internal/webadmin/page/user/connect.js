import { clientSettings } from "../lib/clients.js";
import { note } from "../lib/widgets.js";

export default {
  title: "Connect",
  text: "Paste this into a shell, with the user's key in place of YOUR_KEY.",
  visible: () => true,
  render: (context) => [
    clientSettings(context),
    context.rank === "user" &&
      note("A plain user can reach only the containers that an ACL opens to it."),
  ],
};
