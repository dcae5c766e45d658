import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { authorizationErrors } from "../../shared/oauth/authorization-errors.ts";
import { AuthorizationQuery, readAuthorizationRequest } from "../../shared/oauth/authorization-request.ts";
import { browserOf } from "../../shared/pages/browser.ts";
import { pages } from "../../shared/pages/layout.ts";
import { signInPage } from "../../shared/pages/sign-in.ts";

export const handler = endpoint(
  {
    summary: "Start the code flow: the sign-in page",
    auth: anyone(),
    query: AuthorizationQuery,
    answer: pages("A faulty request, reported to a loopback callback."),
    errors: authorizationErrors,
  },
  async ({ query, event }) => signInPage(await readAuthorizationRequest(query), browserOf(event)),
);
