// Signs a user in from a terminal, with the code flow and PKCE, and prints who they are.
// Usage: node oauth-client.mjs <issuer> <client id>
// The application is standalone, with the callback http://127.0.0.1/callback.
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

const [issuer, client_id] = process.argv.slice(2);
const state = randomBytes(16).toString("base64url");
const code_verifier = randomBytes(32).toString("base64url");

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const redirect_uri = `http://127.0.0.1:${server.address().port}/callback`;

const request = new URLSearchParams({
  response_type: "code",
  client_id,
  redirect_uri,
  scope: "USER_READ",
  state,
  code_challenge: createHash("sha256").update(code_verifier).digest("base64url"),
  code_challenge_method: "S256",
});
console.log(`Open ${issuer}/oauth/authorize?${request}`);

const [incoming, response] = await once(server, "request");
response.setHeader("Connection", "close").end("You can go back to the terminal.");
server.close();
const answer = Object.fromEntries(new URL(incoming.url, redirect_uri).searchParams);
if (answer.state !== state || answer.iss !== issuer)
  throw new Error("That was not the answer to our request.");
if (answer.error) throw new Error(answer.error_description);

const body = new URLSearchParams({
  grant_type: "authorization_code",
  code: answer.code,
  client_id,
  redirect_uri,
  code_verifier,
});
const tokens = await (await fetch(`${issuer}/oauth/token`, { method: "POST", body })).json();
if (tokens.error) throw new Error(tokens.error_description);

const me = await fetch(`${issuer}/user/me`, { headers: { Authorization: `Bearer ${tokens.access_token}` } });
console.log(`Signed in as ${(await me.json()).username}.`);
