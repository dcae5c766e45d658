import * as v from "valibot";
import { ApplicationModel } from "../../shared/applications/application.ts";
import { rotateSecret } from "../../shared/applications/manage.ts";
import { presentApplication } from "../../shared/applications/secret.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { fields } from "../../shared/fields/fields.ts";
import { wholeNumber } from "../../shared/fields/text.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById } from "../../shared/http/shapes.ts";
import { DAY, epochSeconds } from "../../shared/time.ts";

const Grace = fields(
  v.object({ graceSeconds: v.nullish(wholeNumber({ min: 0, max: epochSeconds(30 * DAY), fallback: 0 })) }),
);

export const handler = endpoint(
  {
    summary: "Give an OAuth application a new secret",
    auth: ownToken("USER_WRITE"),
    params: ById,
    query: Grace,
    body: Grace,
    answer: json(ApplicationModel),
  },
  async ({ caller, params, query, body }) =>
    presentApplication(await rotateSecret(caller, params.id, body.graceSeconds ?? query.graceSeconds ?? 0)),
);
