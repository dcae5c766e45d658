import { token } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { addSshKey, NewSshKey } from "../../shared/ssh-keys/add.ts";
import { AddedSshKey, presentAddedSshKey } from "../../shared/ssh-keys/ssh-key.ts";

export const handler = endpoint(
  { summary: "Add an SSH key", auth: token("USER_WRITE"), body: NewSshKey, answer: json(AddedSshKey) },
  async ({ caller, body }) => presentAddedSshKey(await addSshKey(caller, body)),
);
