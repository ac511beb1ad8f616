// Lists and edits the things that an account keeps by name: its groups, roles, policies and providers.

import { confirmDialog, formDialog } from "./dialog.js";
import { h } from "./dom.js";
import { field, form } from "./form.js";
import { Problem, route } from "./http.js";
import { listRow, pagedList } from "./list.js";
import { accountHref, href, navigate, redirect, refresh } from "./routes.js";
import { api, exists, isAtLeast } from "./session.js";
import { button, emptyState, nameText, note, pageHeader, toast } from "./widgets.js";

/** A field whose value is a list, with one entry on each line. */
export function linesField({ lines = [], rows, ...options }) {
  const control = h("textarea", {
    class: "lines",
    rows,
    spellcheck: "false",
    autocapitalize: "none",
  });
  // A rule that came through the API may span lines, and would be taken for several.
  control.value = lines.map((line) => line.replace(/\s*[\r\n]\s*/g, " ")).join("\n");
  function value() {
    const entries = control.value
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    // The server counts entries, and so must whoever reads its reason.
    control.value = entries.join("\n");
    return entries;
  }
  return { ...field({ ...options, control, optional: true }), value };
}

/**
 * Returns the account's tab. A kind is { noun, path, title, invitation, loss, fields(saved,
 * account), guide(saved, account) }, and its fields are named as in the route's JSON. For the list,
 * it may also have a symbol, more of the query, and aside(item). It may have toJson(values) for
 * the fields that differ, and mayChange(me) if some who see it may not.
 */
export function editorTab(kind) {
  return {
    path: kind.path,
    title: kind.title,
    render: ({ account, me }) =>
      pagedList({
        noun: kind.path,
        async load(query) {
          const path = `${route`${account}`}/.${kind.path}`;
          return (await api("GET", path, { query: { ...query, ...kind.query } }))[kind.path];
        },
        row: (item) =>
          listRow({
            name: item.name,
            href: accountHref(account, kind.path, item.name),
            aside: kind.aside?.(item),
            symbol: kind.symbol,
          }),
        action:
          mayChange(kind, me) &&
          button(`New ${kind.noun}`, () => create(kind, account), {
            class: "primary",
            symbol: "plus",
          }),
        empty: emptyState({
          title: `No ${kind.path} yet`,
          symbol: kind.symbol ?? "shield",
          text: kind.invitation,
        }),
      }),
  };
}

/** Returns the screen on which one of the kind is edited. */
export function editorScreen(kind) {
  return {
    path: `accounts/:account/${kind.path}/:name`,
    async render({ params: { account, name }, me }) {
      const saved = await api("GET", pathOf(kind, account, name));
      const editor = form({
        fields: kind.fields(saved, account),
        submit: `Save ${kind.noun}`,
        async run(values) {
          // The form holds all of it, and would undo what was changed while it was open.
          const current = await api("GET", pathOf(kind, account, name));
          if (JSON.stringify(current) !== JSON.stringify(saved)) {
            throw new Problem(
              `Someone changed this ${kind.noun} meanwhile. Reload the page to see it`,
            );
          }
          await api("PUT", pathOf(kind, account, name), { json: kind.toJson?.(values) ?? values });
          toast("Saved ", nameText(name));
          await refresh();
        },
      });
      if (!mayChange(kind, me)) {
        editor.querySelector(".actions").remove();
        editor.querySelectorAll("input, textarea").forEach((input) => (input.readOnly = true));
      }
      return [
        pageHeader({
          title: name,
          trail: [
            isAtLeast(me, "reseller_admin") && ["Accounts", href(["accounts"])],
            [account, accountHref(account)],
            [kind.title, accountHref(account, kind.path)],
          ].filter(Boolean),
          actions:
            mayChange(kind, me) &&
            button(`Delete ${kind.noun}`, () => remove(kind, account, name), {
              class: "danger",
            }),
        }),
        saved.warnings?.map((warning) => note(warning)),
        h("div", { class: "card padded" }, editor),
        h("div", { class: "card padded stack" }, kind.guide(saved, account)),
      ];
    },
  };
}

function mayChange(kind, me) {
  return kind.mayChange?.(me) ?? true;
}

function pathOf(kind, account, name) {
  return route`${account}/.kind/${name}`.replace("/.kind/", `/.${kind.path}/`);
}

function create(kind, account) {
  formDialog({
    title: [`New ${kind.noun} in `, nameText(account)],
    fields: [
      field({ name: "name", label: "Name", blame: /^The \w+ name|^A name/ }),
      ...kind.fields({}, account),
    ],
    submit: `Create ${kind.noun}`,
    async run({ name: typed, ...values }) {
      const name = typed.trim();
      if (await exists(pathOf(kind, account, name))) {
        throw new Problem(`The ${kind.noun} exists`, { field: "name" });
      }
      await api("PUT", pathOf(kind, account, name), { json: kind.toJson?.(values) ?? values });
      return name;
    },
    async done(name) {
      toast("Created ", nameText(name));
      await navigate(accountHref(account, kind.path, name));
    },
  });
}

function remove(kind, account, name) {
  confirmDialog({
    title: ["Delete ", nameText(name), "?"],
    text: `This cannot be undone. ${kind.loss}`,
    submit: `Delete ${kind.noun}`,
    run: () => api("DELETE", pathOf(kind, account, name)),
    done() {
      toast("Deleted ", nameText(name));
      redirect(accountHref(account, kind.path));
    },
  });
}
