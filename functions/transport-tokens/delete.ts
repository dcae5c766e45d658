import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById, done } from "../../shared/http/shapes.ts";
import { deleteToken } from "../../shared/tokens/manage.ts";

export const handler = endpoint(
  { summary: "Revoke a transport token", auth: token("USER_WRITE"), params: ById, answer: done },
  ({ caller, params }) => deleteToken(caller, "transport", params.id),
);
