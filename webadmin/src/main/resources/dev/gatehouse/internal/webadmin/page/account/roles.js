import { h } from "../lib/dom.js";
import { editorScreen, editorTab, linesField } from "../lib/editor.js";

const role = {
  noun: "role",
  path: "roles",
  title: "Roles",
  invitation:
    "A role gives policies to users of this account. Write a policy, then choose New role.",
  loss: "Its members lose what it allows, and its temporary keys stop working.",

  fields({ policies, members = [], default_members: defaults = [] }) {
    const lists = [
      linesField({
        name: "policies",
        label: "Policies",
        lines: policies,
        rows: 3,
        hint: "One name on each line",
        blame: /no policy|100 policies/,
      }),
      linesField({
        name: "default_members",
        label: "Default members",
        lines: defaults,
        rows: 3,
        hint: "Users that have the role without asking",
      }),
      linesField({
        name: "members",
        label: "Other members",
        lines: members.filter((name) => !defaults.includes(name)),
        rows: 3,
        hint: "Users that may ask for the role",
      }),
    ];
    for (const users of lists.slice(1)) {
      users.blame = {
        test: (reason) => users.value().some((name) => reason.endsWith(`no user ${name}`)),
      };
    }
    return lists;
  },

  guide: () => [
    h("h2", {}, "Taking on a role"),
    h(
      "p",
      { class: "muted" },
      "A request has its user's default roles, or the roles that its Role header names. ",
      "A member can also get temporary S3 keys for the role, with aws sts assume-role.",
    ),
  ],
};

export const screen = editorScreen(role);
export default editorTab(role);
