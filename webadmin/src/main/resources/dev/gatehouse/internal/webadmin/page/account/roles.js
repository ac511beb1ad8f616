import { h } from "../lib/dom.js";
import { editorScreen, editorTab, linesField } from "../lib/editor.js";
import { groupPicker, userPicker } from "../lib/picker.js";
import { trustField } from "./trust.js";

const role = {
  noun: "role",
  path: "roles",
  title: "Roles",
  invitation:
    "A role gives policies to users and groups of this account. Write a policy, then choose New role.",
  loss: "Its members lose what it allows, and its temporary keys stop working.",

  fields: ({ policies, members = [], default_members: defaults = [], groups, trust }, account) => [
    linesField({
      name: "policies",
      label: "Policies",
      lines: policies,
      rows: 3,
      hint: "One name on each line",
      blame: /no policy|100 policies/,
    }),
    groupPicker({
      account,
      name: "groups",
      label: "Groups",
      chosen: groups,
      hint: "Their members have the role without asking",
    }),
    userPicker({
      account,
      name: "default_members",
      label: "Default members",
      chosen: defaults,
      hint: "Users that have the role without asking",
    }),
    userPicker({
      account,
      name: "members",
      label: "Other members",
      chosen: members.filter((name) => !defaults.includes(name)),
      hint: "Users that may ask for the role",
    }),
    trustField(trust),
  ],

  guide: () => [
    h("h2", {}, "Taking on a role"),
    h(
      "p",
      { class: "muted" },
      "A request has its user's default roles, or the roles that its Role header names. ",
      "A member can also get temporary S3 keys for the role, with aws sts assume-role, ",
      "and a trusted workload with aws sts assume-role-with-web-identity.",
    ),
  ],
};

export const screen = editorScreen(role);
export default editorTab(role);
