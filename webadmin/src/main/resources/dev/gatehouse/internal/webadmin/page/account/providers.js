import { h } from "../lib/dom.js";
import { editorScreen, editorTab, linesField } from "../lib/editor.js";
import { field } from "../lib/form.js";
import { Problem } from "../lib/http.js";
import { isAtLeast } from "../lib/session.js";

const DAY = 86400;

const provider = {
  noun: "provider",
  path: "providers",
  title: "Providers",
  invitation:
    "An identity provider lets people sign in with their company's login, and workloads get S3 keys without a secret. A reseller admin sets one up.",
  loss: "Nobody can sign in through it, roles stop trusting it, and the keys that it gave stop working.",
  mayChange: (me) => isAtLeast(me, "reseller_admin"),

  fields: (saved) => [
    field({
      name: "issuer",
      label: "Issuer",
      value: saved.issuer ?? "",
      hint: saved.issuer
        ? "With another issuer it is a new provider, which no role trusts"
        : "Exactly as in its tokens, such as https://login.example.com",
      blame: /refused: issuer/,
    }),
    optional("client_id", "Client id", saved.client_id, "Only for people's sign-in"),
    field({
      name: "client_secret",
      label: "Client secret",
      type: "password",
      autocomplete: "new-password",
      optional: true,
      hint: saved.has_client_secret
        ? "Leave it empty to keep the secret"
        : "It is never shown again",
      blame: /refused: client_secret/,
    }),
    keysField(saved.jwks),
    pairsField("required_claims", "Required claims", saved.required_claims, {
      hint: "Every token must have them. One on each line, such as hd=example.com",
    }),
    ...(saved.client_id ? signInFields(saved) : []),
  ],

  /** An empty field takes the server's default. */
  toJson: (values) =>
    Object.fromEntries(Object.entries(values).filter(([, value]) => value.length !== 0)),

  guide: () => [
    h("h2", {}, "Using a provider"),
    h(
      "p",
      { class: "muted" },
      "With a client id, people of this account can sign in through it. For workloads, add a trust ",
      "to a role. Only a reseller admin can change a provider.",
    ),
  ],
};

function signInFields(saved) {
  const scopes = optional("scopes", "Scopes", saved.scopes.join(" "), "Separated by spaces");
  const life = optional(
    "credential_life",
    "Days without a sign-in",
    String(saved.credential_life / DAY),
    "How long a user's app passwords and access keys work after a sign-in",
  );
  return [
    { ...scopes, value: () => scopes.value().split(/\s+/).filter(Boolean) },
    optional("name_claim", "Name claim", saved.name_claim, "It names a new user"),
    optional("groups_claim", "Groups claim", saved.groups_claim, "It lists a user's groups"),
    pairsField("groups", "Groups", saved.groups, {
      hint: "The provider's group and this account's, such as /engineering=dev",
      single: true,
    }),
    pairsField("admin_claims", "Admin claims", saved.admin_claims, {
      hint: "Who has them is an admin of this account, such as groups=storage-admins",
    }),
    { ...life, value: () => life.value() && (Math.round(life.value() * DAY) || life.value()) },
  ];
}

function optional(name, label, value = "", hint = "") {
  const blame = new RegExp(`refused: ${name} `);
  const text = field({ name, label, value, hint, blame, optional: true });
  return { ...text, value: () => text.value().trim() };
}

function keysField(saved) {
  const control = h("textarea", { class: "lines", rows: 3, spellcheck: "false" });
  control.value = saved ? JSON.stringify(saved, null, 2) : "";
  const hint = "A JSON Web Key Set. Without one, the keys are fetched from the issuer";
  const name = "jwks";
  function value() {
    try {
      return control.value.trim() && (JSON.parse(control.value) ?? {});
    } catch {
      throw new Problem("This is not JSON", { field: name });
    }
  }
  const blame = /refused: jwks/;
  return { ...field({ name, label: "Keys", hint, blame, control, optional: true }), value };
}

/**
 * Lines of key=value. A provider's group may be a name such as CN=dev, so it is all before the last
 * sign in a `single` pair, and all after the first in a claim.
 */
function pairsField(name, label, saved = {}, { hint, single } = {}) {
  const lines = Object.entries(saved).flatMap(([key, values]) =>
    [values].flat().map((each) => `${key}=${each}`),
  );
  const blame = new RegExp(single ? `refused: ${name} |group name` : `refused: ${name} `);
  const editor = linesField({ name, label, lines, rows: 2, hint, blame });
  function value() {
    const pairs = new Map();
    for (const line of editor.value()) {
      const at = single ? line.lastIndexOf("=") : line.indexOf("=");
      if (at < 1) throw new Problem(`${line} needs a name and =`, { field: name });
      const [key, given] = [line.slice(0, at).trim(), line.slice(at + 1).trim()];
      if (single && pairs.has(key)) throw new Problem(`${key} is there twice`, { field: name });
      pairs.set(key, single ? given : [...(pairs.get(key) ?? []), given]);
    }
    return pairs.size ? Object.fromEntries(pairs) : "";
  }
  return { ...editor, value };
}

export const screen = editorScreen(provider);
export default editorTab(provider);
