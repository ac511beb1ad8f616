// Who is signed in. The password is never kept, and the token only until the tab closes.

import { absoluteUrl, Problem, route, send, utf8Header } from "./http.js";
import { accountHref, href, userHref } from "./routes.js";

const SUPER_ADMIN = ".super_admin";
const ADMIN_LEVELS = ["user", "admin", "reseller_admin", "super_admin"];

// Several filters may share one origin.
const SLOT = `gatehouse session ${absoluteUrl(".")}`;

let session = restore();
let notice = "";
let changed = () => {};

export function onSessionChange(listener) {
  changed = listener;
}

/** Returns { account, user, label, level, provider }, or undefined if nobody is signed in. */
export function currentUser() {
  return session?.me;
}

export function isAtLeast(who, level) {
  return ADMIN_LEVELS.indexOf(who.level) >= ADMIN_LEVELS.indexOf(level);
}

export function homeHref(me) {
  if (isAtLeast(me, "reseller_admin")) return href(["accounts"]);
  return me.level === "admin" ? accountHref(me.account) : userHref(me);
}

export async function signIn(name, password, code) {
  await renew(name, password, code);
  notice = "";
  changed();
}

/** Trades the password for a token, and leaves the screen as it is. */
export async function renew(name, password, code) {
  const fullName = name === SUPER_ADMIN ? `${SUPER_ADMIN}:${SUPER_ADMIN}` : name;
  if (!fullName.includes(":")) {
    throw new Problem(`Write the user as account:user, or ${SUPER_ADMIN}`, { field: "user" });
  }
  const login = await send("GET", "v1.0", {
    headers: {
      "X-Auth-User": encodeURIComponent(fullName),
      "X-Auth-Key": encodeURIComponent(password),
      ...(code && { "X-Auth-Code": utf8Header(code) }),
    },
  });
  const token = login.headers.get("X-Auth-Token");
  store({ token, me: await identify(fullName, token) });
}

/** Tells from a refused login whether the password was right, and a code must come with it. */
export function needsCode({ status, message }) {
  return status === 401 && message.includes("X-Auth-Code");
}

/** Hands the server the answer of an identity provider, and returns the address to go on to. */
export async function signInWithProvider(path, answer) {
  const { user, token, next } = await (await send("POST", path, { query: answer })).json();
  store({ token, me: await identify(user, token) });
  notice = "";
  return next;
}

/** Forgets the token. One from a password is not revoked, because other clients share it. */
export function signOut(reason = "") {
  if (session?.me.provider) {
    // It may have ended already.
    send("DELETE", `v2/.token/${session.token}`).catch(() => {});
  }
  store(undefined);
  notice = reason;
  changed();
}

/** Says why the last session ended, unless the user ended it. */
export function signOutNotice() {
  return notice;
}

/** Calls an admin route as the signed-in user, and returns the reply's JSON if it has any. */
export async function api(method, path, options = {}) {
  const body = await (await apiResponse(method, path, options)).text();
  return body ? JSON.parse(body) : undefined;
}

/** Like api, for a caller that needs the response's headers. */
export async function apiResponse(method, path, options = {}) {
  const token = session?.token ?? "";
  try {
    const headers = { "X-Auth-Token": token, ...options.headers };
    return await send(method, path, { ...options, headers });
  } catch (error) {
    if (error.status === 401 && session?.token === token) {
      signOut("Your session has ended. Sign in again to go on.");
    }
    throw error;
  }
}

/** The API's PUT also replaces, so a form that creates asks this first. */
export async function exists(path, query) {
  try {
    await api("GET", path, { query });
    return true;
  } catch (error) {
    if (error.status === 404) return false;
    throw error;
  }
}

/** A new admin level ends the token, so it needs to be read only once. */
async function identify(fullName, token) {
  const [, account, user] = /^([^:]*):(.*)$/s.exec(fullName);
  if (account === SUPER_ADMIN) return { account, user, label: SUPER_ADMIN, level: "super_admin" };
  const profile = await send("GET", route`${account}/${user}/.groups`, {
    headers: { "X-Auth-Token": token },
  });
  const { rank, external_identity: external } = await profile.json();
  return { account, user, label: fullName, level: rank, provider: external?.provider };
}

function store(value) {
  session = value;
  try {
    if (value) sessionStorage.setItem(SLOT, JSON.stringify(value));
    else sessionStorage.removeItem(SLOT);
  } catch {
    // The browser forbids storage, so the session lasts until the next reload.
  }
}

function restore() {
  try {
    return JSON.parse(sessionStorage.getItem(SLOT));
  } catch {
    return undefined;
  }
}
