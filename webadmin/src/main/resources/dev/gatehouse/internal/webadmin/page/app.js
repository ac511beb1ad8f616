// The frame around the screens: it signs the user in, and shows the screen that the URL names.

import { h, icon } from "./lib/dom.js";
import { Problem } from "./lib/http.js";
import { href, match, onNavigate, parseLocation, redirect, userHref } from "./lib/routes.js";
import { currentUser, homeHref, onSessionChange, signOut } from "./lib/session.js";
import { finishSingleSignOn } from "./lib/single-sign-on.js";
import { brand, button, emptyState, loadAll } from "./lib/widgets.js";
import { signInScreen } from "./screens/sign-in.js";

/**
 * A screen is { path, render({ params, query, me }) }, where render may be async and returns
 * nodes with one h1. With nav: { label, visible(me) } it is in the top bar.
 */
const screens = await loadAll([
  import("./screens/accounts.js"),
  import("./screens/account.js"),
  import("./screens/user.js"),
  import("./screens/group.js"),
  import("./screens/role.js"),
  import("./screens/policy.js"),
  import("./screens/provider.js"),
  import("./screens/checker.js"),
  import("./screens/share.js"),
  import("./screens/signing-keys.js"),
]);

const bar = document.getElementById("bar");
const main = document.getElementById("main");
let newestRender = 0;
let shownPath;

async function render() {
  const thisRender = ++newestRender;
  const me = currentUser();
  const { segments, query } = parseLocation();
  if (me && segments.length === 0) {
    redirect(homeHref(me));
    return;
  }
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  main.setAttribute("aria-busy", "true");
  const content = me ? await screenAt(segments, query, me).catch(failure) : await signInScreen();
  if (thisRender !== newestRender) return;

  if (!me) document.getElementById("toasts").replaceChildren();
  bar.hidden = !me;
  bar.replaceChildren(...(me ? topBar(me, segments) : []));
  main.replaceChildren(h("div", { class: me ? "screen" : "entrance" }, content));
  main.removeAttribute("aria-busy");
  if (shownPath !== href(segments)) scrollTo(0, 0);
  shownPath = href(segments);
  announce();
}

async function screenAt(segments, query, me) {
  for (const screen of screens) {
    const params = match(screen.path, segments);
    if (params) return screen.render({ params, query, me });
  }
  throw new Problem("There is no such page", { status: 404 });
}

function failure(error) {
  const title = { 403: "Not allowed", 404: "Not found" }[error.status];
  return emptyState({
    heading: h("h1", {}, title ?? "That did not work"),
    symbol: "alert",
    text: error.message,
    action: title
      ? h("a", { class: "button", href: href() }, "Go to the start")
      : button("Try again", render),
  });
}

/** Does for keyboards and screen readers what loading a new page would. */
function announce() {
  const heading = main.querySelector("h1");
  document.title = `${heading.textContent} · Gatehouse`;
  heading.tabIndex = -1;
  (main.querySelector("[autofocus]") ?? heading).focus({ preventScroll: true });
}

function topBar(me, segments) {
  const link = (label, target, current) =>
    h("a", { href: target, "aria-current": current ? "page" : null }, label);
  const links = screens
    .filter((screen) => screen.nav?.visible(me))
    .map(({ nav, path }) =>
      link(nav.label, nav.href?.(me) ?? href([path]), path.split("/")[0] === segments[0]),
    );
  const identity = [icon("user"), h("span", { class: "name" }, me.label)];
  return [
    h("a", { class: "brand", href: href(), "aria-label": "Gatehouse" }, brand()),
    links.length > 0 ? h("nav", { "aria-label": "Main" }, links) : "",
    h(
      "div",
      { class: "session" },
      me.level === "super_admin"
        ? h("span", { class: "me" }, identity)
        : h("a", { class: "me", href: userHref(me), title: "Your password and tokens" }, identity),
      button("Sign out", leave, { class: "quiet" }),
    ),
  ];
}

/** The next person to sign in should not land on this one's screen. */
function leave() {
  history.pushState(null, "", href());
  signOut();
}

await finishSingleSignOn();
onNavigate(render);
onSessionChange(render);
render();
