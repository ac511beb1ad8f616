// Modal dialogs. The browser's own element keeps the focus inside, and closes on Escape.

import { h, newId } from "./dom.js";
import { form } from "./form.js";
import { button } from "./widgets.js";

/**
 * Opens a form, which stays open to show a failure of `run`. After a success it closes and calls
 * `done` with what `run` returned.
 */
export function formDialog({ title, text, content, run, done, ...options }) {
  const dialog = open(
    title,
    text && h("p", { class: "muted" }, text),
    content,
    form({
      ...options,
      otherButtons: button("Cancel", () => dialog.close()),
      async run(values) {
        const result = await run(values);
        dialog.close();
        await done?.(result);
      },
    }),
  );
}

/** Asks before something that cannot be undone. The focus starts on Cancel. */
export function confirmDialog(options) {
  formDialog({ ...options, danger: true });
}

/** Shows something, such as a secret, that leaves the page when the dialog closes. */
export function infoDialog(title, ...content) {
  const close = button("Done", () => dialog.close(), { class: "primary" });
  const dialog = open(title, content, h("div", { class: "actions" }, close));
  dialog.classList.add("wide");
  return dialog;
}

function open(title, ...content) {
  const id = newId();
  const dialog = h(
    "dialog",
    { "aria-labelledby": id, onclose: () => dialog.remove(), oncancel },
    h("div", { class: "stack" }, h("h2", { id }, title), content),
  );

  /** Escape cannot call a request back, and would hide how it ends. */
  function oncancel(event) {
    if (dialog.querySelector("form[aria-busy]")) event.preventDefault();
  }

  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
