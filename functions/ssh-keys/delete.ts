import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById, done } from "../../shared/http/shapes.ts";
import { deleteSshKey } from "../../shared/ssh-keys/manage.ts";

export const handler = endpoint(
  { summary: "Delete an SSH key", auth: token("USER_WRITE"), params: ById, answer: done },
  ({ caller, params }) => deleteSshKey(caller, params.id),
);
