import { h } from "../lib/dom.js";
import { nameText, note } from "../lib/widgets.js";

export default {
  title: "Identity provider",
  text: "This user has no password. Each sign-in sets its admin level, and the groups that the provider lists.",
  visible: ({ external }) => external !== undefined,

  render({ external: { provider, subject, vouched_until: until } }) {
    const end = new Date(until);
    return [
      h("p", {}, "Known to ", nameText(provider), " as ", h("code", {}, subject)),
      note(
        end > new Date()
          ? `Its credentials work until ${end.toLocaleString()}, unless it signs in again.`
          : "Its credentials have lapsed until it signs in again.",
      ),
    ];
  },
};
