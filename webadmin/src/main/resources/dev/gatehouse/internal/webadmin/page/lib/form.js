// Forms that show a failure beside the field that caused it.

import { fill, h, newId } from "./dom.js";
import { Problem } from "./http.js";

/**
 * A labelled control. `blame` matches the server's reasons that are about this field. `control`
 * replaces the text input, `beside` stands next to it, and other options are attributes.
 */
export function field({ name, label, hint, blame, control, beside, optional, ...attributes }) {
  const id = newId();
  const input =
    control ??
    h("input", {
      type: "text",
      autocomplete: "off",
      autocapitalize: "none",
      spellcheck: "false",
      ...attributes,
    });
  Object.assign(input, { id, name, required: !optional });
  input.setAttribute("aria-describedby", `${id}-error ${id}-hint`);
  const error = h("p", { id: `${id}-error`, class: "error", role: "alert" });
  const element = h(
    "div",
    { class: "field" },
    h("label", { for: id }, label, optional && h("span", { class: "muted" }, " (optional)")),
    h("div", { class: "control" }, input, beside),
    error,
    h("p", { id: `${id}-hint`, class: "hint" }, hint),
  );
  return { name, input, element, error, blame, value: () => input.value };
}

export function selectField({ options, value, ...rest }) {
  const choices = options.map((option) => h("option", { selected: option === value }, option));
  return field({ ...rest, control: h("select", {}, choices) });
}

export function checkbox({ name, label, hint, checked }) {
  const id = newId();
  const input = h("input", {
    id,
    name,
    checked,
    type: "checkbox",
    "aria-describedby": `${id}-hint`,
  });
  const element = h(
    "div",
    { class: "checkbox" },
    input,
    h("label", { for: id }, label),
    h("p", { id: `${id}-hint`, class: "hint" }, hint),
  );
  return { name, input, element, value: () => input.checked };
}

/** Calls `run` with the fields' values by name, one call at a time, and shows what it throws. */
export function form({ fields = [], submit, danger, otherButtons, run }) {
  const general = h("p", { class: "error banner", role: "alert" });
  const element = h(
    "form",
    { class: "stack", novalidate: true, onsubmit },
    fields.map((each) => each.element),
    general,
    h(
      "div",
      { class: "actions" },
      otherButtons,
      h("button", { class: `button ${danger ? "destroy" : "primary"}` }, submit),
    ),
  );

  async function onsubmit(event) {
    event.preventDefault();
    if (element.hasAttribute("aria-busy")) return;
    element.setAttribute("aria-busy", "true");
    clearErrors();
    try {
      const missing = fields.find((each) => each.input.required && each.value() === "");
      if (missing) throw new Problem("Fill this in", { field: missing.name });
      await run(Object.fromEntries(fields.map((each) => [each.name, each.value()])));
    } catch (error) {
      showError(error);
    } finally {
      element.removeAttribute("aria-busy");
    }
  }

  function clearErrors() {
    element.querySelectorAll(".error").forEach((error) => fill(error));
    fields.forEach((each) => each.input.removeAttribute("aria-invalid"));
  }

  function showError({ message, status, field: name }) {
    const culprit =
      fields.find((each) => each.name === name) ??
      fields.find((each) => status < 500 && each.blame?.test(message));
    fill(culprit?.error ?? general, message);
    culprit?.input.setAttribute("aria-invalid", "true");
    culprit?.input.focus();
    culprit?.input.dispatchEvent(new CustomEvent("blamed", { detail: message }));
  }

  return element;
}
