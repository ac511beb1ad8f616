// Reads [{ url, method, body, keyId, keyFile, headers }] and prints each signed request's status and body.
const fs = require("node:fs");
const http = require("node:http");
const { text } = require("node:stream/consumers");
const { sign } = require("http-signature");

function send({ url, method, body, keyFile, ...options }) {
  return new Promise((resolve, reject) => {
    const request = http.request(url, { method }, resolve).on("error", reject);
    sign(request, { ...options, key: fs.readFileSync(keyFile) });
    request.end(body);
  });
}

(async () => {
  for (const request of JSON.parse(process.argv[2])) {
    const response = await send(request);
    console.log(`${response.statusCode} ${await text(response)}`.trim());
  }
})();
