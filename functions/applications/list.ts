import { ApplicationModel } from "../../shared/applications/application.ts";
import { presentApplication } from "../../shared/applications/secret.ts";
import { ownToken } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageQuery, pagedList, pageOf } from "../../shared/http/paging.ts";
import { listApplications } from "../../shared/store/applications.ts";

export const handler = endpoint(
  {
    summary: "List your OAuth applications",
    auth: ownToken("USER_READ"),
    query: PageQuery,
    answer: pagedList("oauthModelList", ApplicationModel),
  },
  async ({ caller, query }) => pageOf(await listApplications(caller.user.id), query, presentApplication),
);
