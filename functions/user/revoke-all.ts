import { passwordOr } from "../../shared/auth/password.ts";
import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { done } from "../../shared/http/shapes.ts";
import { revokeAll } from "../../shared/tokens/manage.ts";

export const handler = endpoint(
  { summary: "Revoke all your tokens and OAuth grants", auth: passwordOr(token("USER_WRITE")), answer: done },
  ({ caller }) => revokeAll(caller),
);
