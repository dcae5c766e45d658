import { token } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById } from "../../shared/http/shapes.ts";
import { ownSshKey } from "../../shared/ssh-keys/manage.ts";
import { ListedSshKey, presentSshKey } from "../../shared/ssh-keys/ssh-key.ts";

export const handler = endpoint(
  { summary: "Read an SSH key", auth: token("USER_READ"), params: ById, answer: json(ListedSshKey) },
  async ({ caller, params }) => presentSshKey(await ownSshKey(caller, params.id)),
);
