import { ApplicationModel } from "../../shared/applications/application.ts";
import { ApplicationEdit } from "../../shared/applications/fields.ts";
import { editApplication } from "../../shared/applications/manage.ts";
import { presentApplication } from "../../shared/applications/secret.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById } from "../../shared/http/shapes.ts";

export const handler = endpoint(
  {
    summary: "Edit an OAuth application",
    auth: ownToken("USER_WRITE"),
    params: ById,
    body: ApplicationEdit,
    answer: json(ApplicationModel),
  },
  async ({ caller, params, body }) => presentApplication(await editApplication(caller, params.id, body)),
);
