import { ownToken } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById } from "../../shared/http/shapes.ts";
import { rotateToken } from "../../shared/tokens/manage.ts";
import { IssuedTransportToken, presentTransportToken } from "../../shared/tokens/token.ts";

export const handler = endpoint(
  {
    summary: "Give a transport token a new value",
    auth: ownToken("USER_WRITE"),
    params: ById,
    answer: json(IssuedTransportToken),
  },
  async ({ caller, params }) => presentTransportToken(await rotateToken(caller, "transport", params.id)),
);
