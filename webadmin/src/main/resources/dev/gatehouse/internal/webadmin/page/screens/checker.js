import { fill, h, icon, newId } from "../lib/dom.js";
import { field, form, selectField } from "../lib/form.js";
import { Problem, route } from "../lib/http.js";
import { encodedPath, storagePath } from "../lib/paths.js";
import { remember } from "../lib/routes.js";
import { api, isAtLeast } from "../lib/session.js";
import { emptyState, nameText, note, pageHeader } from "../lib/widgets.js";

const METHODS = ["GET", "HEAD", "PUT", "POST", "DELETE", "OPTIONS", "PATCH"];
const SUGGESTIONS = 10;
const TYPING_PAUSE_MILLIS = 200;

const CIRCUMSTANCES = [
  {
    name: "action",
    label: "Action",
    hint: "One of the application's own, such as approve. The path is then its resource.",
  },
  { name: "role", label: "Roles", hint: "The Role header. Left empty, the default roles apply." },
  {
    name: "access_key",
    label: "Access key",
    hint: "The id of one of the user's, whose policy then applies.",
    blame: /^The access key/,
  },
  { name: "address", label: "Client address", blame: /^The address/ },
  { name: "referrer", label: "Referrer" },
  { name: "user_agent", label: "User agent" },
  { name: "size", label: "Size in bytes", blame: /^size must/ },
];

const LEFT_OUT = {
  unknown: "This application keeps its ACLs to itself, so they are unknown here. One may allow it.",
  hidden: "Only an owner of that account may see its ACLs, so they are left out. One may allow it.",
};

export default {
  path: "check",
  nav: { label: "Access checker", visible: (me) => isAtLeast(me, "admin") },

  async render({ query, me }) {
    if (!isAtLeast(me, "admin")) throw new Problem("The checker is for admins", { status: 403 });
    const result = h("div", { class: "card result", "aria-live": "polite" }, invitation());
    const user = userField(query.user, me);
    const path = field({
      name: "path",
      label: "Path",
      value: query.path ?? encodedPath(await storagePath(query.user ?? me.label)),
      hint: "As in a URL: /v1/account-id/container/object",
      blame: /^The path/,
    });
    if (!query.path) followUser(path.input, user.input);
    const question = form({
      fields: [
        user,
        selectField({ name: "method", label: "Method", options: METHODS, value: query.method }),
        path,
        ...CIRCUMSTANCES.map((each) => field({ ...each, optional: true, value: query[each.name] })),
      ],
      submit: "Check",
      async run(typed) {
        // No URL ends in a space, and a stray one would name another account or container.
        const values = { ...typed };
        for (const { name } of [path, ...CIRCUMSTANCES]) values[name] = typed[name].trim();
        remember(values, { replace: true });
        fill(result, invitation());
        fill(result, verdict(values, await api("GET", route`.explain`, { query: values })));
        result.scrollIntoView({ block: "nearest" });
      },
    });
    // A form can be submitted only once it is on the page.
    if (query.path) setTimeout(() => question.isConnected && question.requestSubmit());
    return [
      pageHeader({ title: "Access checker", detail: "See what a request would get, and why." }),
      h("div", { class: "columns" }, h("div", { class: "card padded" }, question), result),
    ];
  },
};

function invitation() {
  return emptyState({
    title: "Ask about a request",
    symbol: "shield",
    text: "Choose a user, a method and a path. The request is judged, but not made.",
  });
}

function verdict({ user, method, path, action }, { allowed, owner, status, reason, acls }) {
  const entry = (term, value) => [h("dt", {}, term), h("dd", {}, value)];
  const title = allowed ? `Allowed${owner ? " as an owner" : ""}` : `Denied with ${status}`;
  return h(
    "div",
    { class: `verdict stack ${allowed ? "good" : "bad"}` },
    h("h2", {}, icon(allowed ? "check" : "cross"), title),
    h(
      "dl",
      {},
      entry("Rule", nameText(reason)),
      entry("Caller", user ? nameText(user) : "Anonymous"),
      entry(
        action ? "Action" : "Request",
        h("code", { class: "name" }, `${action || method} ${path}`),
      ),
    ),
    !allowed && acls in LEFT_OUT && note(LEFT_OUT[acls]),
  );
}

/** Keeps the path on the chosen user's account, until the admin edits it. */
function followUser(path, user) {
  let suggested = path.value;
  user.addEventListener("change", async () => {
    const next = user.value ? encodedPath(await storagePath(user.value)) : suggested;
    if (path.value === suggested) path.value = suggested = next;
  });
}

function userField(value, me) {
  const list = h("datalist", { id: newId() });
  let typing;
  const user = field({
    name: "user",
    label: "User",
    optional: true,
    hint: "As account:user. Left empty, the request is anonymous.",
    blame: /^The user|such user|admin of/,
    list: list.id,
    beside: list,
    value,
    onfocus: suggest,
    oninput() {
      clearTimeout(typing);
      typing = setTimeout(suggest, TYPING_PAUSE_MILLIS);
    },
  });

  async function suggest() {
    const typed = user.value();
    // Suggestions are a convenience, and the check itself reports what is wrong.
    const names = await completions(typed, me).catch(() => []);
    if (typed === user.value())
      fill(
        list,
        names.map((name) => h("option", { value: name })),
      );
  }

  return user;
}

async function completions(typed, me) {
  const colon = typed.indexOf(":");
  const query = { search: typed.slice(colon + 1), limit: SUGGESTIONS };
  if (colon < 0 && isAtLeast(me, "reseller_admin")) {
    return (await api("GET", route``, { query })).accounts.map(({ name }) => `${name}:`);
  }
  const account = colon < 0 ? me.account : typed.slice(0, colon);
  return (await api("GET", route`${account}`, { query })).users.map(
    ({ name }) => `${account}:${name}`,
  );
}
