// Builds elements. A string child always becomes text, and nothing on this page parses HTML.

const SVG = "http://www.w3.org/2000/svg";

const ICONS = {
  alert: "M12 3 2 20h20zM12 10v4M12 17v.01",
  building: "M5 21V4h10v17M15 10h4v11M3 21h18M9 8h2M9 12h2M9 16h2",
  check: "m5 12.5 4.5 4.5L19 7",
  chevron: "m9 6 6 6-6 6",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  cross: "M6 6l12 12M18 6 6 18",
  people:
    "M5 8a3.5 3.5 0 1 0 7 0 3.5 3.5 0 0 0-7 0M2 20c1-7 12-7 13 0M16 5a3.5 3.5 0 0 1 0 6M18 15c2 1 3.5 2.5 4 5",
  plus: "M12 5v14M5 12h14",
  search: "M4 11a7 7 0 1 0 14 0 7 7 0 0 0-14 0M16 16l5 5",
  shield: "M12 3 4 6v6c0 4 3 8 8 9 5-1 8-5 8-9V6zM9 12l2 2 4-4",
  user: "M8 8a4 4 0 1 0 8 0 4 4 0 0 0-8 0M4 21c1-4 4-6 8-6s7 2 8 6",
};

/**
 * h("a", { href, onclick }, "text", [more]). A function is a listener. An attribute or a child that
 * is null, undefined or false is left out.
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** Replaces an element's children, by the rules of h. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isPresent));
  return element;
}

export function icon(name) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/** Draws the server's picture, dark on light in either theme, as scanners expect. */
export function qrCode({ size, path }) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", `0 0 ${size} ${size}`);
  svg.setAttribute("class", "qr-code");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", "QR code");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", path);
  return svg;
}

let lastId = 0;

export function newId() {
  return `id-${++lastId}`;
}

function isPresent(value) {
  return value !== null && value !== undefined && value !== false;
}
