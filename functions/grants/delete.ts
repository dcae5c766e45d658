import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById, done } from "../../shared/http/shapes.ts";
import { withdrawGrant } from "../../shared/oauth/grants.ts";

export const handler = endpoint(
  { summary: "Withdraw an application's access", auth: token("USER_WRITE"), params: ById, answer: done },
  ({ caller, params }) => withdrawGrant(caller, params.id),
);
