// Gets, introspects and revokes a token with openid-client, which is told only the issuer and the client.
const { issuer, id, secret } = JSON.parse(process.argv[2]);

async function main() {
  const client = await import("openid-client");
  const overHttp = { execute: [client.allowInsecureRequests] };
  for (const method of [client.ClientSecretPost, client.ClientSecretBasic]) {
    const config = await client.discovery(new URL(issuer), id, secret, method(), overHttp);
    const { access_token: token, expires_in: lifetime } = await client.clientCredentialsGrant(config);
    const before = await client.tokenIntrospection(config, token);
    await client.tokenRevocation(config, token);
    const after = await client.tokenIntrospection(config, token);
    console.log(before.sub, lifetime, before.active, after.active);
  }
  const wrong = await client.discovery(new URL(issuer), id, "wrong", undefined, overHttp);
  await client.clientCredentialsGrant(wrong).catch((refusal) => console.log(refusal.error));
}

main();
