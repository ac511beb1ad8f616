import { h } from "./dom.js";
import { field } from "./form.js";

/** A field for a policy in AWS's JSON. Its value is the text, which the server parses, or null. */
export function awsPolicyField({ name, saved, hint }) {
  const control = h("textarea", {
    class: "lines",
    rows: saved ? 14 : 3,
    spellcheck: "false",
    autocapitalize: "none",
  });
  control.value = saved ? JSON.stringify(saved, null, 2) : "";
  return {
    ...field({ name, label: "AWS policy", hint, control, optional: true, blame: /AWS policy/ }),
    value: () => (control.value.trim() ? control.value : null),
  };
}
