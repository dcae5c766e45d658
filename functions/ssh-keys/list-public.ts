import * as v from "valibot";
import { fields } from "../../shared/fields/fields.ts";
import { oneLine } from "../../shared/fields/text.ts";
import { plainText } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { liveSshKeys } from "../../shared/ssh-keys/check.ts";

export const handler = endpoint(
  {
    summary: "Read a user's live keys as authorized_keys lines",
    auth: anyone(),
    params: fields(v.object({ username: oneLine(255) })),
    answer: plainText,
  },
  async ({ params }) => (await liveSshKeys(params.username)).map(({ key }) => `${key}\n`).join(""),
);
