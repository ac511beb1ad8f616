import { h } from "../lib/dom.js";
import { nameText } from "../lib/widgets.js";

export default {
  title: "Groups",
  text: "An ACL lets the user in by naming one of its groups.",
  visible: () => true,
  render: ({ groups }) =>
    h(
      "ul",
      { class: "chips" },
      groups.map((group) => h("li", {}, nameText(group))),
    ),
};
