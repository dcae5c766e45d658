import { ApplicationModel } from "../../shared/applications/application.ts";
import { NewApplication } from "../../shared/applications/fields.ts";
import { createApplication } from "../../shared/applications/manage.ts";
import { presentApplication } from "../../shared/applications/secret.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";

export const handler = endpoint(
  {
    summary: "Create an OAuth application",
    auth: ownToken("USER_WRITE"),
    body: NewApplication,
    answer: json(ApplicationModel),
  },
  async ({ caller, body }) => presentApplication(await createApplication(caller, body)),
);
