import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { answerAuthorization, authorizeWithPassword } from "../../shared/oauth/authorization-answer.ts";
import { authorizationErrors, hasBasic } from "../../shared/oauth/authorization-errors.ts";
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
    answer: pages({
      303: "The user's answer, sent to the callback.",
      403: "A wrong password, or a form that is not ours.",
      429: "Too many wrong passwords.",
      502: "In GitFlic's flavour, the callback did not accept the code.",
    }),
    errors: authorizationErrors,
  },
  async ({ query, body, event }) => {
    const request = await readAuthorizationRequest({ ...query, ...body });
    if (hasBasic(event) && body.csrf === undefined) return authorizeWithPassword(request, event);
    return askUser(request, body, event, (decision) => answerAuthorization(request, decision));
  },
);
