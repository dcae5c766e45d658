import { ownToken } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { issueToken, newTokenWith } from "../../shared/tokens/issue.ts";
import { REGISTRY_SCOPES } from "../../shared/tokens/scopes.ts";
import { IssuedTransportToken, presentTransportToken } from "../../shared/tokens/token.ts";

export const handler = endpoint(
  {
    summary: "Create a transport token",
    auth: ownToken("USER_WRITE"),
    body: newTokenWith(REGISTRY_SCOPES),
    answer: json(IssuedTransportToken),
  },
  async ({ caller, body }) => presentTransportToken(await issueToken(caller, "transport", body)),
);
