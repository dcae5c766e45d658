import * as v from "valibot";
import { token } from "../../shared/auth/token.ts";
import { fields } from "../../shared/fields/fields.ts";
import { AnyText } from "../../shared/fields/text.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { checkToken } from "../../shared/tokens/check.ts";
import { presentActiveToken, TokenVerdict } from "../../shared/tokens/verdict.ts";

export const handler = endpoint(
  {
    summary: "Check someone's token",
    auth: token("VERIFY"),
    body: fields(v.object({ token: AnyText })),
    answer: json(TokenVerdict),
  },
  async ({ body }) => {
    const live = await checkToken(body.token.trim());
    return live ? presentActiveToken(live) : { active: false as const };
  },
);
