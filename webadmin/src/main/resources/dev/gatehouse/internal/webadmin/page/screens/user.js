import { h } from "../lib/dom.js";
import { route } from "../lib/http.js";
import { levelBadge } from "../lib/admin-levels.js";
import { accountHref, href } from "../lib/routes.js";
import { api, isAtLeast } from "../lib/session.js";
import { loadAll, note, pageHeader, section } from "../lib/widgets.js";

/**
 * A section is { title, text, visible(context), render(context) }, where render may be async. The
 * context is { account, user, level, groups, mayManage, external, upToDirectory, isMe, me }.
 */
const sections = await loadAll([
  import("../user/connect.js"),
  import("../user/status.js"),
  import("../user/identity-provider.js"),
  import("../user/groups.js"),
  import("../user/roles.js"),
  import("../user/share-folder.js"),
  import("../user/admin-level.js"),
  import("../user/password.js"),
  import("../user/second-factor.js"),
  import("../user/invitation.js"),
  import("../user/app-passwords.js"),
  import("../user/access-keys.js"),
  import("../user/ssh-keys.js"),
  import("../user/sessions.js"),
  import("../user/tokens.js"),
  import("../user/activity.js"),
  import("../user/delete.js"),
]);

export default {
  path: "accounts/:account/users/:user",

  async render({ params: { account, user }, me }) {
    const profile = await api("GET", route`${account}/${user}/.groups`);
    const context = {
      account,
      user,
      level: profile.rank,
      groups: profile.groups.map(({ name }) => name),
      mayManage: profile.may_manage,
      external: profile.external_identity,
      // Only the super admin may replace a password that is in the directory.
      upToDirectory: profile.password_in_directory && !isAtLeast(me, "super_admin"),
      isMe: account === me.account && user === me.user,
      me,
    };
    const shown = sections.filter((each) => each.visible(context));
    const check = href(["check"], { user: `${account}:${user}` });
    return [
      pageHeader({
        title: user,
        trail: trail(account, me),
        detail: [levelBadge(context.level), context.isMe && "This is you"],
        actions: isAtLeast(me, "admin") && h("a", { class: "button", href: check }, "Check access"),
      }),
      !context.mayManage &&
        note("This user has rights that you lack, so only a higher admin can change it."),
      await Promise.all(shown.map(async (each) => section(each, await each.render(context)))),
    ];
  },
};

function trail(account, me) {
  return [
    isAtLeast(me, "reseller_admin") && ["Accounts", href(["accounts"])],
    isAtLeast(me, "admin") && [account, accountHref(account)],
  ].filter(Boolean);
}
