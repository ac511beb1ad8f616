// Ready-to-paste settings for a user's clients.

import { codeBlock, shellQuote } from "./copy.js";
import { h } from "./dom.js";
import { absoluteUrl } from "./http.js";
import { button } from "./widgets.js";

const CLIENTS = {
  swift: ({ url, user, password, owner }) => [
    `export ST_AUTH=${shellQuote(url)}`,
    `export ST_USER=${shellQuote(user)}`,
    `export ST_KEY=${shellQuote(password)}`,
    owner ? "swift stat" : "swift list YOUR_CONTAINER",
  ],
  rclone: ({ url, user, password, owner }) => [
    "export RCLONE_CONFIG_GATEHOUSE_TYPE=swift",
    `export RCLONE_CONFIG_GATEHOUSE_AUTH=${shellQuote(url)}`,
    `export RCLONE_CONFIG_GATEHOUSE_USER=${shellQuote(user)}`,
    `export RCLONE_CONFIG_GATEHOUSE_KEY=${shellQuote(password)}`,
    owner ? "rclone lsd gatehouse:" : "rclone ls gatehouse:YOUR_CONTAINER",
  ],
  openstack: ({ keystone, owner }) => [
    `export OS_AUTH_URL=${shellQuote(keystone.url)} OS_IDENTITY_API_VERSION=3`,
    `export OS_PROJECT_NAME=${shellQuote(keystone.account)}`,
    `export OS_USERNAME=${shellQuote(keystone.user)}`,
    `export OS_PASSWORD=${shellQuote(keystone.password)}`,
    owner ? "openstack container list" : "openstack object list YOUR_CONTAINER",
  ],
  curl: ({ url, user, password }) => [
    `curl -i ${shellQuote(url)} \\`,
    `  -H ${shellQuote(`X-Auth-User: ${user}`)} \\`,
    `  -H ${shellQuote(`X-Auth-Key: ${password}`)}`,
  ],
};

export function clientSettings({ account, user, level }, password = "YOUR_PASSWORD") {
  const login = {
    url: absoluteUrl("v1.0"),
    user: forLogin(`${account}:${user}`),
    password: forLogin(password),
    // Keystone takes a name that starts with its account and a colon for a full name.
    keystone: {
      url: absoluteUrl("v3"),
      account,
      user: user.startsWith(`${account}:`) ? `${account}:${user}` : user,
      password,
    },
    // A plain user may not list its account.
    owner: level !== "user",
  };
  const choices = Object.keys(CLIENTS).map((client) =>
    button(client, () => choose(client), { class: "quiet small" }),
  );
  const chooser = h("div", { class: "choices", role: "group", "aria-label": "Client" }, choices);
  const block = codeBlock("", "the commands", chooser);

  function choose(client) {
    block.querySelector("pre").textContent = CLIENTS[client](login).join("\n");
    choices.forEach((choice) => choice.setAttribute("aria-pressed", choice.textContent === client));
  }

  choose("swift");
  return block;
}

/** A login percent-decodes what it gets. This escapes only what would not arrive as it is. */
function forLogin(text) {
  return text.replace(/%(?=[0-9a-f]{2})|^ | $|\p{Cc}/giu, encodeURIComponent);
}
