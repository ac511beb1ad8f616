import { awsPolicyField } from "../lib/aws-policy.js";
import { h } from "../lib/dom.js";
import { editorScreen, editorTab, linesField } from "../lib/editor.js";

const EXAMPLES = [
  "CAN getobject and getdirectory /logs and /logs/*",
  "CAN putobject /backups/* IF sourceip = 10.0.0.0/8 AND date < 2030-01-01",
  "CAN NOT deleteobject *.key",
];

const policy = {
  noun: "policy",
  path: "policies",
  title: "Policies",
  invitation:
    "A policy is a list of rules, or an AWS document. Choose New policy, and then give it to a role.",
  loss: "No role may still have the policy.",

  fields({ rules, document: saved }) {
    const editor = linesField({
      name: "rules",
      label: "Rules",
      lines: rules,
      rows: 8,
      hint: "One on each line, such as CAN getobject /logs/*",
      blame: /^The policy is refused/,
    });
    editor.input.addEventListener("blamed", ({ detail }) => selectMistake(editor.input, detail));
    const hint = "In place of rules, a JSON document as written for Amazon S3.";
    return [editor, awsPolicyField({ name: "document", saved, hint })];
  },

  guide: () => [
    h("h2", {}, "Writing rules"),
    h(
      "p",
      { class: "muted" },
      "The actions are getobject, putobject, deleteobject, getdirectory, putdirectory and ",
      "deletedirectory. A resource is /container or /container/object, and * stands for any text. ",
      "CAN NOT overrides what other rules allow.",
    ),
    EXAMPLES.map((example) => h("code", { class: "name" }, example)),
  ],
};

/** Selects from the place that the server names to the end of that rule. */
function selectMistake(input, reason) {
  const place = /rule (\d+) does not parse at position (\d+)/.exec(reason);
  if (!place) return;
  const lines = input.value.split("\n").slice(0, Number(place[1]));
  const end = lines.join("\n").length;
  input.setSelectionRange(end - lines.at(-1).length + Number(place[2]) - 1, end);
}

export const screen = editorScreen(policy);
export default editorTab(policy);
