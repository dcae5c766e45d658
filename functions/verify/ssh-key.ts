import * as v from "valibot";
import { token } from "../../shared/auth/token.ts";
import { fields } from "../../shared/fields/fields.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { checkSshKey, Fingerprint } from "../../shared/ssh-keys/check.ts";
import { presentSshKey, VerifiedSshKey } from "../../shared/ssh-keys/ssh-key.ts";

export const handler = endpoint(
  {
    summary: "Find the owner of a live SSH key",
    auth: token("VERIFY"),
    query: fields(v.object({ fingerprint: Fingerprint })),
    answer: json(VerifiedSshKey),
    mayFail: ["not-found"],
  },
  async ({ query }) => {
    const { key, user } = await checkSshKey(query.fingerprint);
    return { ...presentSshKey(key), username: user.username };
  },
);
