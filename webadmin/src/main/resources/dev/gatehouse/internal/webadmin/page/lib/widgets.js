// The small parts that screens are made of.

import { h, icon, newId } from "./dom.js";

const TOAST_MILLIS = 5000;

/** Loads modules side by side, and returns their default exports in order. */
export async function loadAll(imports) {
  return (await Promise.all(imports)).map((module) => module.default);
}

export function brand() {
  return [h("img", { src: "icon.svg", alt: "" }), h("span", {}, "Gatehouse")];
}

/** The class is "primary", "danger" or "quiet". Other options are attributes. */
export function button(label, onclick, { class: kind = "", symbol, ...attributes } = {}) {
  return h(
    "button",
    { type: "button", class: `button ${kind}`, onclick, ...attributes },
    symbol && icon(symbol),
    label,
  );
}

/** Shows text that a user chose: every space of it, and apart from the words around it. */
export function nameText(name) {
  return h("bdi", { class: "name" }, name);
}

export function badge(text, kind = "") {
  return h("span", { class: `badge ${kind}` }, text);
}

/** The trail is a list of [label, href], from the top down. */
export function pageHeader({ title, trail = [], detail, actions }) {
  const crumbs = trail.map(([label, href]) => [h("a", { href }, nameText(label)), icon("chevron")]);
  return h(
    "div",
    { class: "page-header" },
    crumbs.length > 0 && h("nav", { class: "trail", "aria-label": "Breadcrumb" }, crumbs),
    h("div", {}, h("h1", {}, nameText(title)), detail && h("p", { class: "detail" }, detail)),
    actions && h("div", { class: "actions" }, actions),
  );
}

/** A titled card, with its explanation beside its content. */
export function section({ title, text }, ...content) {
  const id = newId();
  return h(
    "section",
    { class: "card section", "aria-labelledby": id },
    h("div", {}, h("h2", { id }, title), h("p", { class: "muted" }, text)),
    h("div", { class: "stack" }, content),
  );
}

export function emptyState({ title, heading = h("h2", {}, title), symbol, text, action }) {
  return h("div", { class: "empty" }, icon(symbol), heading, h("p", {}, text), action);
}

export function note(...text) {
  return h("p", { class: "note" }, text);
}

export function toast(...text) {
  const element = h("p", { class: "toast" }, icon("check"), h("span", {}, text));
  document.getElementById("toasts").replaceChildren(element);
  setTimeout(() => element.remove(), TOAST_MILLIS);
}
