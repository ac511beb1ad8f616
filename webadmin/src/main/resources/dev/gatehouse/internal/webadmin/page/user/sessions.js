import { confirmDialog } from "../lib/dialog.js";
import { fill, h } from "../lib/dom.js";
import { route } from "../lib/http.js";
import { dateAndTime, lastUse } from "../lib/last-use.js";
import { api } from "../lib/session.js";
import { badge, button, nameText, note, toast } from "../lib/widgets.js";

const KINDS = { token: "Token", browser: "Browser", jwt: "JWT" };
const SHOWN_AT_FIRST = 10;

export default {
  title: "Sessions",
  text: "Clients that log in with the same password share one token. Each browser sign-in and each JWT login is a session of its own.",
  visible: ({ mayManage }) => mayManage,

  async render({ account, user, isMe }) {
    const path = route`${account}/${user}/.sessions`;
    const list = h("div", { class: "stack" });

    async function reload(most = SHOWN_AT_FIRST) {
      const reply = await api("GET", path);
      const newestFirst = reply.sessions.toReversed();
      const rows = newestFirst
        .slice(0, most)
        .map((session) => row(session, () => end(path, session, isMe, () => reload(most))));
      fill(
        list,
        h("p", { class: "last-login" }, `Last login: ${lastUse(reply, "last_login")}`),
        reply.last_active !== reply.last_login &&
          h("p", {}, `Last use of any credential: ${lastUse(reply, "last_active")}`),
        rows.length > 0 ? rows : note("There are no sessions."),
        newestFirst.length > most &&
          button(`Show all ${newestFirst.length}`, () => reload(Infinity), { class: "quiet" }),
      );
    }

    await reload();
    return list;
  },
};

function row({ id, kind, started, expires, address, client, app_password: app }, onEnd) {
  const until = expires ? `until ${dateAndTime(expires)}` : "with no expiry";
  return h(
    "div",
    { class: "user-session" },
    badge(KINDS[kind] ?? kind),
    h(
      "div",
      {},
      h("p", {}, h("code", {}, address), " ", nameText(client ?? "Unnamed client")),
      h(
        "p",
        { class: "muted" },
        `From ${dateAndTime(started)} ${until}`,
        app && [", with the app password ", nameText(app)],
      ),
    ),
    button("End", onEnd, { class: "danger small", "aria-label": `End session ${id}` }),
  );
}

function end(path, { id, kind, address }, isMe, reload) {
  const mayBeThisPage = isMe && kind === "token";
  confirmDialog({
    title: ["End the session from ", nameText(address), "?"],
    text: `Its clients must log in again${mayBeThisPage ? ", and this page may be one of them" : ""}.`,
    submit: "End session",
    run: () => api("DELETE", `${path}/${encodeURIComponent(id)}`),
    async done() {
      await reload();
      toast("Ended the session");
    },
  });
}
