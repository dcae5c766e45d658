import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { identifyClient, oauthClient } from "../../shared/oauth/client.ts";
import { oauthErrors, requiredParameter } from "../../shared/oauth/errors.ts";
import { Introspection, introspect } from "../../shared/oauth/inspect.ts";
import { parameters } from "../../shared/oauth/parameters.ts";

export const handler = endpoint(
  {
    summary: "Ask whether a token of this client is active",
    auth: oauthClient(),
    body: parameters("token", "client_id", "client_secret"),
    answer: json(Introspection),
    errors: oauthErrors,
  },
  async ({ caller, body }) =>
    introspect(await identifyClient(caller, body), requiredParameter(body.token, "token")),
);
