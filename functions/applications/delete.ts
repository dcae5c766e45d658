import { deleteApplication } from "../../shared/applications/manage.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { ById, done } from "../../shared/http/shapes.ts";

export const handler = endpoint(
  { summary: "Delete an OAuth application", auth: ownToken("USER_WRITE"), params: ById, answer: done },
  ({ caller, params }) => deleteApplication(caller, params.id),
);
