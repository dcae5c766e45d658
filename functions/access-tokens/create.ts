import { password } from "../../shared/auth/password.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { issueToken, newTokenWith } from "../../shared/tokens/issue.ts";
import { SCOPES } from "../../shared/tokens/scopes.ts";
import { IssuedAccessToken, presentAccessToken } from "../../shared/tokens/token.ts";

export const handler = endpoint(
  {
    summary: "Create an access token",
    auth: password(),
    body: newTokenWith(SCOPES),
    answer: json(IssuedAccessToken),
  },
  async ({ caller, body }) => presentAccessToken(await issueToken(caller, "access", body)),
);
