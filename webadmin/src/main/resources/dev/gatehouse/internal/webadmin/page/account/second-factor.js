import { form, selectField } from "../lib/form.js";
import { route } from "../lib/http.js";
import { api } from "../lib/session.js";
import { section, toast } from "../lib/widgets.js";

export default {
  path: "second-factor",
  title: "Second factor",

  async render({ account }) {
    const path = route`${account}/.second-factor`;
    const { required_of: value } = await api("GET", path);
    const options = ["nobody", "admins", "everyone"];
    return section(
      {
        title: "Who must have one",
        text: "Until such a user has set one up, its password, tokens and sessions open nothing else. App passwords and keys keep working.",
      },
      form({
        fields: [selectField({ name: "required_of", label: "Required of", options, value })],
        submit: "Save",
        async run(json) {
          await api("PUT", path, { json });
          toast("Saved the requirement");
        },
      }),
    );
  },
};
