// The page's own URLs. They live in the fragment, so the server needs to know none of them.

let show = () => {};

export function onNavigate(listener) {
  show = listener;
  addEventListener("popstate", listener);
}

/** href(["accounts", name], { search }) leaves out the empty parameters. */
export function href(segments = [], query = {}) {
  return `#/${segments.map(encodeURIComponent).join("/")}${queryString(query)}`;
}

export function accountHref(account, ...rest) {
  return href(["accounts", account, ...rest]);
}

export function userHref({ account, user }) {
  return accountHref(account, "users", user);
}

export function queryString(query) {
  const text = new URLSearchParams(Object.entries(query).filter(([, value]) => value)).toString();
  return text && `?${text}`;
}

export function parseLocation() {
  const [path, ...query] = location.hash.slice(1).split("?");
  return {
    segments: path.split("/").filter(Boolean).map(decodeOrKeep),
    query: Object.fromEntries(new URLSearchParams(query.join("?"))),
  };
}

/** Matches a path such as "accounts/:account/:tab?", and returns its variables or null. */
export function match(path, segments) {
  const parts = path.split("/");
  const params = {};
  const fits = parts.every((part, i) => {
    if (!part.startsWith(":")) return part === segments[i];
    params[part.replace(/[:?]/g, "")] = segments[i];
    return i < segments.length || part.endsWith("?");
  });
  return fits && segments.length <= parts.length ? params : null;
}

export function navigate(target) {
  history.pushState(null, "", target);
  return show();
}

/** Like navigate, from a URL that the back button should not return to. */
export function redirect(target) {
  history.replaceState(null, "", target);
  return show();
}

/** Shows the current screen again, with fresh data. */
export function refresh() {
  return show();
}

/** Puts a screen's own state into the URL, and leaves the screen as it is. */
export function remember(query, { state = null, replace = false } = {}) {
  const target = href(parseLocation().segments, query);
  history[replace ? "replaceState" : "pushState"](state, "", target);
}

function decodeOrKeep(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
