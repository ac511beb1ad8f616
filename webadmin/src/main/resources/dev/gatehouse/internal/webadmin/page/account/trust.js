// The part of a role's form that says whose tokens may take the role on.

import { h } from "../lib/dom.js";
import { field } from "../lib/form.js";
import { button } from "../lib/widgets.js";

const TERMS = [
  { name: "provider", label: "Provider", hint: "One of this account's providers" },
  { name: "audience", label: "Audience", hint: "The token's aud" },
  { name: "subject", label: "Subject", hint: "The token's sub, where * stands for any text" },
];

export function trustField(saved = []) {
  const rows = new Set();
  const list = h("div", { class: "stack" });
  const error = h("p", { class: "error", role: "alert" });
  const add = button("Add a trust", () => addRow({})[0].input.focus(), { symbol: "plus" });

  function addRow(trust) {
    const fields = TERMS.map((term) => field({ ...term, value: trust[term.name] ?? "" }));
    const remove = button("Remove this trust", () => {
      rows.delete(fields);
      row.remove();
      add.focus();
    });
    const row = h(
      "div",
      { class: "card padded stack", role: "group", "aria-label": "Trust" },
      fields.map((each) => each.element),
      h("div", {}, remove),
    );
    rows.add(fields);
    list.append(row);
    return fields;
  }

  saved.forEach(addRow);
  const hint = h("p", { class: "hint" }, "A trust lets a workload take on the role with a token");
  return {
    name: "trust",
    input: add,
    element: h("div", { class: "field" }, list, error, h("div", {}, add), hint),
    error,
    blame: /trust|no provider/,
    value: () =>
      [...rows].map((fields) =>
        Object.fromEntries(fields.map((each) => [each.name, each.value().trim()])),
      ),
  };
}
