import { AsyncLocalStorage } from "node:async_hooks";

const STEP_ACTIONS = {
  Put: "PutItem",
  Update: "UpdateItem",
  Delete: "DeleteItem",
  ConditionCheck: "ConditionCheckItem",
};

/** Watches the real SDK client, and notes which request made each call and what IAM would ask of it. */
export function watchTableCalls(client) {
  const request = new AsyncLocalStorage();
  const written = [];
  const watch = (next, context) => (args) => {
    const operation = context.commandName.replace(/Command$/, "");
    const steps = args.input.TransactItems?.map((item) => STEP_ACTIONS[Object.keys(item)[0]]);
    const call = {
      operation,
      actions: (steps ?? [operation]).map((name) => `dynamodb:${name}`),
      input: args.input,
    };
    request.getStore()?.push(call);
    if (/Put|Update|Write/.test(operation)) written.push(JSON.stringify(args.input));
    return next(args).then((result) => {
      call.output = result.output;
      return result;
    });
  };
  client.middlewareStack.add(watch, { step: "initialize" });
  return { written, during: (calls, work) => request.run(calls, work) };
}
