import { hasBasic } from "../../shared/http/authorization.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { done } from "../../shared/http/shapes.ts";
import { answerAuthorization, authorizeWithPassword } from "../../shared/oauth/authorization-answer.ts";
import { authorizationErrors } from "../../shared/oauth/authorization-errors.ts";
import {
  AuthorizationQuery,
  REQUEST_PARAMETERS,
  readAuthorizationRequest,
} from "../../shared/oauth/authorization-request.ts";
import { askUser, CONSENT_FIELDS } from "../../shared/oauth/consent.ts";
import { parameters } from "../../shared/oauth/parameters.ts";
import { pages } from "../../shared/pages/layout.ts";

export const handler = endpoint(
  {
    summary: "Sign in, then allow or deny",
    auth: anyone(),
    query: AuthorizationQuery,
    body: parameters(...REQUEST_PARAMETERS, ...CONSENT_FIELDS),
    // In GitFlic's flavour, a script that sends Basic gets JSON.
    answer: { ...pages("The user's answer, sent to the callback."), or: done },
    mayFail: ["forbidden", "bad-gateway"],
    errors: authorizationErrors,
  },
  async ({ query, body, event }) => {
    const request = await readAuthorizationRequest({ ...query, ...body });
    if (hasBasic(event) && body.csrf === undefined) return authorizeWithPassword(request, event);
    return askUser(request, body, event, (decision) => answerAuthorization(request, decision));
  },
);
