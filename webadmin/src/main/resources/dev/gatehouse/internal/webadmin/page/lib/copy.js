// Text that is meant to be taken elsewhere.

import { fill, h, icon } from "./dom.js";
import { button } from "./widgets.js";

const FEEDBACK_MILLIS = 2000;

/** Copies the text of an element. `what` completes the label "Copy …". */
export function copyButton(source, what) {
  const control = button("", copy, {
    class: "quiet small",
    "aria-label": `Copy ${what}`,
    "aria-live": "polite",
  });
  const rest = () => fill(control, icon("copy"), "Copy");

  async function copy() {
    const copied = await copyText(source);
    fill(control, icon(copied ? "check" : "alert"), copied ? "Copied" : "Press Ctrl+C");
    setTimeout(rest, FEEDBACK_MILLIS);
  }

  return rest();
}

/** A block of code with its copy button. The caption is text, or controls that change the code. */
export function codeBlock(text, what, caption) {
  // A long block scrolls, which a keyboard can do only with the focus in it.
  const code = h("pre", { tabindex: 0 }, text);
  const label = typeof caption === "string" ? h("span", { class: "muted" }, caption) : caption;
  const head = h("div", { class: "code-head" }, label, copyButton(code, what));
  return h("div", { class: "code" }, head, code);
}

/** Makes text one word for a POSIX shell. */
export function shellQuote(text) {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

async function copyText(source) {
  try {
    await navigator.clipboard.writeText(source.textContent);
    return true;
  } catch {
    // A page that came over plain HTTP has no navigator.clipboard.
    getSelection().selectAllChildren(source);
    return document.execCommand("copy");
  }
}
