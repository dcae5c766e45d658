import { ApplicationModel } from "../../shared/applications/application.ts";
import { ownApplication } from "../../shared/applications/manage.ts";
import { presentApplication } from "../../shared/applications/secret.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById } from "../../shared/http/shapes.ts";

export const handler = endpoint(
  {
    summary: "Read an OAuth application",
    auth: ownToken("USER_READ"),
    params: ById,
    answer: json(ApplicationModel),
  },
  async ({ caller, params }) => presentApplication(await ownApplication(caller, params.id)),
);
