import { copyButton } from "../lib/copy.js";
import { confirmDialog } from "../lib/dialog.js";
import { h } from "../lib/dom.js";
import { Problem, route } from "../lib/http.js";
import { accountHref, href, redirect } from "../lib/routes.js";
import { api, isAtLeast } from "../lib/session.js";
import { statusBadge, statusButton } from "../lib/status.js";
import { button, loadAll, nameText, pageHeader, toast } from "../lib/widgets.js";

/**
 * A tab is { path, title, render({ account, id, services, query, me }) }, where render may be
 * async. The first is the one that an account opens with.
 */
const tabs = await loadAll([
  import("../account/users.js"),
  import("../account/groups.js"),
  import("../account/roles.js"),
  import("../account/policies.js"),
  import("../account/providers.js"),
  import("../account/second-factor.js"),
  import("../account/services.js"),
  import("../account/activity.js"),
  import("../account/spreadsheet.js"),
]);

export default {
  path: "accounts/:account/:tab?",
  nav: {
    label: "Account",
    visible: (me) => me.level === "admin",
    href: (me) => accountHref(me.account),
  },

  async render({ params: { account, tab = tabs[0].path }, query, me }) {
    const current = tabs.find(({ path }) => path === tab);
    if (!current) throw new Problem("There is no such page", { status: 404 });
    const { account_id: id, services } = await api("GET", route`${account}`, {
      query: { limit: 1 },
    });
    const reseller = isAtLeast(me, "reseller_admin");
    const statusPath = route`${account}/.status`;
    // A damaged status must not hide the account, and resuming repairs it.
    const status = await api("GET", statusPath).catch((error) => {
      if (error.status !== 500) throw error;
      return { enabled: false };
    });
    const idText = h("code", { class: "name" }, id);
    return [
      pageHeader({
        title: account,
        trail: reseller ? [["Accounts", href(["accounts"])]] : [],
        detail: [idText, copyButton(idText, "the account id"), statusBadge(status)],
        actions: reseller && [
          account !== me.account &&
            statusButton({ status, path: statusPath, name: account, noun: "account" }),
          button("Delete account", () => remove(account), { class: "danger" }),
        ],
      }),
      h(
        "nav",
        { class: "tabs", "aria-label": "Account" },
        tabs.map(({ path, title }) =>
          h(
            "a",
            { href: accountHref(account, path), "aria-current": path === tab && "page" },
            title,
          ),
        ),
      ),
      await current.render({ account, id, services, query, me }),
    ];
  },
};

function remove(account) {
  confirmDialog({
    title: ["Delete ", nameText(account), "?"],
    text: "This cannot be undone. The account must have no users and no containers.",
    submit: "Delete account",
    run: () => api("DELETE", route`${account}`),
    done() {
      toast("Deleted ", nameText(account));
      redirect(href(["accounts"]));
    },
  });
}
