import { createServer, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { closeServer, listenOnLoopback } from "../../infra/local/loopback.ts";

export const CLIENT_TIMEOUT_MS = 300;

/** Stands between the real SDK and a real table, and goes wrong in the ways that DynamoDB and a network do. */
export async function startFaultyTable(endpoint, random, counts, rate = 0.08) {
  const running = new Set();
  const outages = new Map();

  const forward = (headers, body) =>
    new Promise((resolve, reject) => {
      const relay = async (answer) => resolve({ status: answer.statusCode, body: await buffer(answer) });
      request(endpoint, { method: "POST", headers }, relay).on("error", reject).end(body);
    });
  const failure = (type, more = {}, status = 400) => ({
    status,
    body: JSON.stringify({ __type: `dynamodb#${type}`, ...more }),
  });

  /** Each returns an answer, or nothing to drop the connection. */
  const FAULTS = {
    throttle: () => failure("ProvisionedThroughputExceededException"),
    serverError: () => failure("InternalServerError", {}, 500),
    timeout: () => sleep(CLIENT_TIMEOUT_MS + 20),
    lostAnswer: ({ send }) => send().then(() => undefined),
    errorAfterWriting: ({ send }) => send().then(() => failure("InternalServerError", {}, 500)),
    lateWrite: ({ send }) =>
      sleep(CLIENT_TIMEOUT_MS + random.below(60))
        .then(send)
        .then(() => undefined),
    contention({ action, input, send }) {
      if (action === "BatchGetItem")
        return { status: 200, body: JSON.stringify({ Responses: {}, UnprocessedKeys: input.RequestItems }) };
      if (action === "UpdateItem") return failure("TransactionConflictException");
      if (action !== "TransactWriteItems") return send();
      const Code = random.pick(["TransactionConflict", "ThrottlingError"]);
      return failure("TransactionCanceledException", {
        CancellationReasons: input.TransactItems.map((_, index) => ({ Code: index ? "None" : Code })),
      });
    },
  };

  async function handle(incoming, response) {
    const body = await buffer(incoming);
    const input = JSON.parse(body);
    const call = {
      input,
      action: incoming.headers["x-amz-target"].split(".")[1],
      send: () => forward(incoming.headers, body),
    };
    // One fault in five lasts through all the SDK's retries of that call.
    const invocation = incoming.headers["amz-sdk-invocation-id"];
    const fault = outages.get(invocation) ?? (random() < rate ? random.pick(Object.keys(FAULTS)) : undefined);
    if (fault && random() < 0.2) outages.set(invocation, fault);
    if (fault) counts[fault] = (counts[fault] ?? 0) + 1;

    const answer = await (fault ? FAULTS[fault](call) : call.send());
    if (answer)
      response.writeHead(answer.status, { "content-type": "application/x-amz-json-1.0" }).end(answer.body);
    else response.destroy();
  }

  const server = createServer((incoming, response) => {
    const handling = handle(incoming, response)
      .catch(() => response.destroy())
      .finally(() => running.delete(handling));
    running.add(handling);
  });
  return {
    endpoint: await listenOnLoopback(server),
    /** Waits for the calls under way, so that a write which timed out has either landed or never will. */
    settled: () => Promise.all([...running]),
    close: () => closeServer(server),
  };
}
