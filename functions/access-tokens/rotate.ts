import { passwordOr } from "../../shared/auth/password.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById } from "../../shared/http/shapes.ts";
import { rotateToken } from "../../shared/tokens/manage.ts";
import { IssuedAccessToken, presentAccessToken } from "../../shared/tokens/token.ts";

export const handler = endpoint(
  {
    summary: "Give an access token a new value",
    auth: passwordOr(ownToken("USER_WRITE")),
    params: ById,
    answer: json(IssuedAccessToken),
  },
  async ({ caller, params }) => presentAccessToken(await rotateToken(caller, "access", params.id)),
);
