import { codeBlock, shellQuote } from "../lib/copy.js";
import { fill, h } from "../lib/dom.js";
import { field, form, selectField } from "../lib/form.js";
import { Problem, route } from "../lib/http.js";
import { encodedPath, storagePath } from "../lib/paths.js";
import { api } from "../lib/session.js";
import { emptyState, nameText, note, pageHeader } from "../lib/widgets.js";

const METHODS = { Read: "GET", Upload: "PUT", Delete: "DELETE" };
const SECONDS = { "10 minutes": 600, "1 hour": 3600, "8 hours": 28800, "1 day": 86400 };

export default {
  path: "share",
  nav: { label: "Share", visible: () => true },

  async render({ me }) {
    const result = h("div", { class: "card result", "aria-live": "polite" }, invitation());
    const request = form({
      fields: [
        field({
          name: "folder",
          label: "Folder",
          value: await storagePath(me.label),
          hint: "Such as /v1/<account id>/<container>/<folder>. All below it is shared.",
          blame: /pattern|route/,
        }),
        selectField({ name: "access", label: "Access", options: Object.keys(METHODS) }),
        selectField({
          name: "time",
          label: "For",
          options: Object.keys(SECONDS),
          value: "1 hour",
          blame: /expires/,
        }),
      ],
      submit: "Create macaroon",
      async run(values) {
        fill(result, invitation());
        fill(result, shared(values, await mint(values), me));
      },
    });
    return [
      pageHeader({ title: "Share", detail: "Give out part of your own rights, for a while." }),
      h("div", { class: "columns" }, h("div", { class: "card padded" }, request), result),
    ];
  },
};

async function mint({ folder, access, time }) {
  // The field starts like this for the super admin, whom one click must not cost every account.
  if (/^\/+(v1\/*)?$/.test(folder)) {
    throw new Problem("This would share every account; name one", { field: "folder" });
  }
  const scope = { methods: [METHODS[access]], routes: [`${literal(folder)}/**`] };
  const json = { expires: SECONDS[time], scopes: [scope] };
  return (await api("POST", route`.macaroons`, { json }))[METHODS[access]];
}

/** A star or a comma in a folder's name must not act as a pattern. */
function literal(folder) {
  return encodedPath(folder.replace(/\/+$/, "")).replaceAll("*", "%2A");
}

function invitation() {
  return emptyState({
    title: "Share a folder",
    symbol: "shield",
    text: "You get a macaroon. Whoever holds it can do this one thing, and never more than you.",
  });
}

function shared({ folder, access, time }, macaroon, me) {
  const remedy =
    me.rank === "super_admin"
      ? "rotate the signing key and retire the earlier ones"
      : "log out everywhere or change your key";
  const header = shellQuote(`Authorization: Macaroon ${macaroon}`);
  const option = { Read: "", Upload: "-T FILE ", Delete: "-X DELETE " }[access];
  return h(
    "div",
    { class: "verdict stack" },
    h("h2", {}, `${access} for ${time}`),
    h("p", {}, nameText(folder)),
    codeBlock(macaroon, "the macaroon", "Macaroon"),
    codeBlock(`curl ${option}URL -H ${header}`, "the command", "curl"),
    note(`Copy it now: it is not stored. To end it early, ${remedy}.`),
  );
}
