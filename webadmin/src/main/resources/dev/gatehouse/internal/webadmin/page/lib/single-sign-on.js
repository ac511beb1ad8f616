// Signing in through the account's identity provider, on a server that has the module for it.

import { h } from "./dom.js";
import { absoluteUrl, send } from "./http.js";
import { href, parseLocation, queryString } from "./routes.js";
import { currentUser, signInWithProvider, signOut } from "./session.js";

let offered;

export function hasSingleSignOn() {
  offered ??= send("HEAD", "sso").then(
    () => true,
    () => false,
  );
  return offered;
}

/** Leads to the provider, and then back to the present screen. */
export function singleSignOnLink(label) {
  const next = location.pathname + location.hash;
  const query = queryString({ for: "admin", account: currentUser()?.account, next });
  return h("a", { href: `sso${query}` }, label);
}

/** Signs in if the URL holds a provider's answer, and takes that out of the history. */
export async function finishSingleSignOn() {
  const { segments, query } = parseLocation();
  if (segments[0] !== "sso" || segments.length !== 3 || segments.some(isReserved)) return;
  history.replaceState(null, "", href());
  try {
    const next = await signInWithProvider(segments.map(encodeURIComponent).join("/"), query);
    history.replaceState(null, "", new URL(absoluteUrl(next)).hash || href());
  } catch (error) {
    // Any link can lead here, and must not end a session.
    if (!currentUser() || error.status !== 400) signOut(error.message);
  }
}

/** No name starts with a period, and ".." would lead to another route. */
function isReserved(name) {
  return name.startsWith(".");
}

/** Stands in a form where others would give their current password. */
export function freshSignInField() {
  const input = singleSignOnLink("Sign in again");
  const text = "This works for five minutes after you sign in. ";
  return {
    name: "current",
    input,
    element: h("p", { class: "muted" }, text, input),
    value: () => "",
  };
}
