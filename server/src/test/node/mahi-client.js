// Asks a Mahi port through node-mahi, and prints one line for each answer.
const fs = require("node:fs");
const http = require("node:http");
const { promisify } = require("node:util");
const httpSignature = require("http-signature");
const mahi = require("mahi");

const { url, keyId, keyFile, accessKeyId, s3Request } = JSON.parse(process.argv[2]);

/** Each call has a client of its own, so that no answer comes from a client's cache. */
async function ask(method, ...args) {
  const client = mahi.createClient({ url });
  try {
    return await promisify(client[method]).apply(client, args);
  } finally {
    client.close();
  }
}

const codeOf = (answer) => answer.then(() => "accepted", (error) => error.restCode);

(async () => {
  const { account, user, roles } = await ask("getUser", "tester", "test", false);
  console.log((await ask("getAccount", "test")).account.uuid === account.uuid);
  console.log((await ask("getAccountById", account.uuid)).account.login);
  console.log((await ask("getUserById", user.uuid)).user.login);
  console.log(roles[user.defaultRoles[0]].rules[0][0]);
  const { uuids } = await ask("getUuid", { account: "test", type: "role", names: ["reader", "x"] });
  const names = await ask("getName", { uuids: [account.uuid, user.uuid, uuids.reader] });
  console.log(Object.values(names).join());
  console.log(await codeOf(ask("getUser", "nobody", "test", false)));
  console.log(await codeOf(ask("getAccount", "nobody")));

  const signed = new http.OutgoingMessage();
  httpSignature.sign(signed, { keyId, key: fs.readFileSync(keyFile) });
  const signingString = `date: ${signed.getHeader("Date")}`;
  const signature = /signature="(.*?)"/.exec(signed.getHeader("Authorization"))[1];
  const options = {
    caller: { account, user },
    keyId: keyId.split("/").pop(),
    signature: { algorithm: "RSA-SHA256", signingString, params: { signature } },
  };
  console.log(await codeOf(ask("verifySignature", options)));

  console.log((await ask("getUserByAccessKey", accessKeyId)).user.login);
  console.log((await ask("verifySigV4", s3Request)).userUuid === user.uuid);
  console.log(await codeOf(ask("verifySigV4", { ...s3Request, method: "DELETE" })));
})();
