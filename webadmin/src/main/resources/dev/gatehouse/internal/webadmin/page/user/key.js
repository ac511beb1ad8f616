import { formDialog } from "../lib/dialog.js";
import { field } from "../lib/form.js";
import { Problem, route, utf8Header } from "../lib/http.js";
import { keyField, putUser, showIfGenerated, survivesHeader } from "../lib/keys.js";
import { api, renew } from "../lib/session.js";
import { button, nameText, toast } from "../lib/widgets.js";

export default {
  title: "Key",
  text: "A new key ends the old one and all of the user's tokens.",
  visible: ({ mayManage }) => mayManage,
  render: (context) => button("Change key", () => change(context)),
};

function change(context) {
  const { user, isMe } = context;
  const key = keyField("New key");
  const current = field({
    name: "current",
    label: "Current key",
    type: "password",
    autocomplete: "current-password",
    blame: /^Wrong/,
  });
  formDialog({
    title: isMe ? "Change your key" : ["Change the key of ", nameText(user)],
    fields: isMe ? [current, key] : [key],
    submit: "Change key",
    run: (values) => save(context, values),
    done() {
      toast("Changed the key");
      showIfGenerated(context, key);
    },
  });
}

async function save({ account, user, isMe, me }, { current, key }) {
  // The route sets the rank too, and another admin may have changed that since the screen loaded.
  const { rank } = await api("GET", route`${account}/${user}/.groups`);
  await putUser({ account, user }, key, rank, isMe ? proof(me.label, current) : {});
  if (isMe) await renew(me.label, key);
}

/** A token is not enough to change one's own key. These headers have no escapes. */
function proof(name, key) {
  if (!survivesHeader(name) || !survivesHeader(key)) {
    throw new Problem(
      "Your name or key has a space at one end, which cannot be sent; ask an admin for a new key",
      { field: "current" },
    );
  }
  return { "X-Auth-Admin-User": utf8Header(name), "X-Auth-Admin-Key": utf8Header(key) };
}
