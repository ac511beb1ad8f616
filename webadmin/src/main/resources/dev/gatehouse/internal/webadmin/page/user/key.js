import { formDialog } from "../lib/dialog.js";
import { route } from "../lib/http.js";
import { currentKeyField, keyField, proof, putKey, showIfGenerated } from "../lib/keys.js";
import { renew } from "../lib/session.js";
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
  formDialog({
    title: isMe ? "Change your key" : ["Change the key of ", nameText(user)],
    fields: isMe ? [currentKeyField(), key] : [key],
    submit: "Change key",
    run: (values) => save(context, values),
    done() {
      toast("Changed the key");
      showIfGenerated(context, key);
    },
  });
}

async function save({ account, user, isMe, me }, { current, key }) {
  await putKey(route`${account}/${user}/.auth`, key, isMe ? proof(me.label, current) : {});
  if (isMe) await renew(me.label, key);
}
