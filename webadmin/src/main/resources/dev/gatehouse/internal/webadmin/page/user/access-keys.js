import { awsPolicyField } from "../lib/aws-policy.js";
import { codeBlock, shellQuote } from "../lib/copy.js";
import { confirmDialog, formDialog, infoDialog } from "../lib/dialog.js";
import { fill, h } from "../lib/dom.js";
import { daysField, expiryBadge, seconds } from "../lib/expiry.js";
import { field } from "../lib/form.js";
import { route } from "../lib/http.js";
import { lastUse } from "../lib/last-use.js";
import { currentPasswordField, proof } from "../lib/passwords.js";
import { api } from "../lib/session.js";
import { badge, button, nameText, note, toast } from "../lib/widgets.js";

export default {
  title: "S3 access keys",
  text: "Each works until it is switched off or deleted, even after a new password. To rotate, add one and then delete the old one.",
  visible: ({ mayManage }) => mayManage,

  async render(context) {
    const path = route`${context.account}/${context.user}/.keys`;
    const list = h("div", { class: "stack" });

    async function reload() {
      const { keys } = await api("GET", path);
      const rows = keys.map((key) =>
        row(key, { ...context, path: `${path}/${encodeURIComponent(key.access_key_id)}`, reload }),
      );
      fill(list, rows.length > 0 ? rows : note("There are no access keys."));
    }

    await reload();
    return [list, button("New access key", () => create(context, path, reload))];
  },
};

function row(key, context) {
  const { access_key_id: id, created, expires } = key;
  const day = (time) => new Date(time).toLocaleDateString();
  const action = (label, open, kind = "") =>
    button(label, () => open(key, context), {
      class: `${kind} small`,
      "aria-label": `${label} ${id}`,
    });
  return h(
    "div",
    { class: "access-key" },
    h("code", {}, id),
    key.description && nameText(key.description),
    !key.enabled && badge("Switched off", "bad"),
    key.policy && badge("Limited by a policy"),
    h("span", { class: "muted" }, `Made ${day(created)}`),
    h("span", { class: "muted" }, `Last used: ${lastUse(key, "last_used")}`),
    expiryBadge(expires),
    key.warnings?.map((warning) => note(warning)),
    h(
      "div",
      { class: "actions" },
      action("Describe", describe),
      action("Limit", limit),
      action(key.enabled ? "Switch off" : "Switch on", flip),
      action("Delete", remove, "danger"),
    ),
  );
}

function create({ isMe, me, level }, path, reload) {
  formDialog({
    title: "New access key",
    fields: [isMe && currentPasswordField(), descriptionField(), daysField(), policyField()].filter(
      Boolean,
    ),
    submit: "Create access key",
    run: (values) =>
      api("POST", path, {
        headers: isMe ? proof(me.label, values.current) : {},
        json: {
          expires_in: seconds(values.days),
          description: values.description.trim(),
          policy: values.policy,
        },
      }),
    async done(key) {
      show(key, level);
      await reload();
    },
  });
}

function show(key, level) {
  // A plain user may not list the buckets.
  const bucket = level === "user" ? " s3://YOUR_BUCKET" : "";
  const commands = [
    `export AWS_ACCESS_KEY_ID=${key.access_key_id}`,
    `export AWS_SECRET_ACCESS_KEY=${key.secret_access_key}`,
    `aws --endpoint-url ${shellQuote(location.origin)} --region us-east-1 s3 ls${bucket}`,
  ];
  infoDialog(
    "Save the secret now",
    note("It cannot be shown again."),
    codeBlock(commands.join("\n"), "the access key", "aws"),
  );
}

function descriptionField(value = "") {
  return field({
    name: "description",
    label: "Description",
    hint: "What the key is for.",
    optional: true,
    value,
    blame: /description/,
  });
}

function describe({ access_key_id: id, description }, { path, reload }) {
  formDialog({
    title: ["Describe ", nameText(id)],
    fields: [descriptionField(description)],
    submit: "Save description",
    run: (values) => api("POST", path, { json: { description: values.description.trim() } }),
    done: reload,
  });
}

function policyField(saved) {
  const hint = "The key can do only what this JSON document allows, and never more than its user.";
  return awsPolicyField({ name: "policy", saved, hint });
}

function limit({ access_key_id: id, policy }, { isMe, me, path, reload }) {
  formDialog({
    title: ["Limit ", nameText(id)],
    text: "This also holds for the URLs and temporary keys that it has made.",
    fields: [isMe && currentPasswordField(), policyField(policy)].filter(Boolean),
    submit: "Save policy",
    run: (values) =>
      api("POST", path, {
        headers: isMe ? proof(me.label, values.current) : {},
        json: { policy: values.policy },
      }),
    done: reload,
  });
}

function flip({ access_key_id: id, enabled }, { isMe, me, path, reload }) {
  const state = enabled ? "off" : "on";
  const needsPassword = isMe && !enabled;
  formDialog({
    title: [`Switch ${state} `, nameText(id), "?"],
    text: `Clients that use it, and URLs that it has signed, ${enabled ? "stop working until it is switched on" : "work again"}.`,
    fields: needsPassword ? [currentPasswordField()] : [],
    submit: `Switch ${state} access key`,
    run: (values) =>
      api("POST", path, {
        headers: needsPassword ? proof(me.label, values.current) : {},
        json: { enabled: !enabled },
      }),
    async done() {
      await reload();
      toast(`Switched the access key ${state}`);
    },
  });
}

function remove({ access_key_id: id }, { path, reload }) {
  confirmDialog({
    title: ["Delete ", nameText(id), "?"],
    text: "Clients that use it, and URLs that it has signed, stop working at once.",
    submit: "Delete access key",
    run: () => api("DELETE", path),
    async done() {
      await reload();
      toast("Deleted the access key");
    },
  });
}
