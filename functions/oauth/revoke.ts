import { endpoint } from "../../shared/http/endpoint.ts";
import { done } from "../../shared/http/shapes.ts";
import { identifyClient, oauthClient } from "../../shared/oauth/client.ts";
import { oauthErrors, requiredParameter } from "../../shared/oauth/errors.ts";
import { revokeIssuedToken } from "../../shared/oauth/inspect.ts";
import { parameters } from "../../shared/oauth/parameters.ts";

export const handler = endpoint(
  {
    summary: "Revoke an access or refresh token",
    auth: oauthClient({ cors: true }),
    body: parameters("token", "client_id", "client_secret"),
    answer: done,
    errors: oauthErrors,
  },
  async ({ caller, body }) =>
    revokeIssuedToken(await identifyClient(caller, body), requiredParameter(body.token, "token")),
);
