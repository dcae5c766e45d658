import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { newKeyring } from "../../infra/key-rotation.ts";
import { closeServer, listenOnLoopback } from "../../infra/local/loopback.ts";

/** One secret, over the wire protocol of GetSecretValue and PutSecretValue. */
export async function startSecretsManager() {
  const secret = { calls: 0, value: JSON.stringify(newKeyring()) };
  const server = createServer(async (request, response) => {
    secret.calls++;
    secret.value = (await json(request)).SecretString ?? secret.value;
    response.end(JSON.stringify({ SecretString: secret.value }));
  });
  return Object.assign(secret, { url: await listenOnLoopback(server), close: () => closeServer(server) });
}
