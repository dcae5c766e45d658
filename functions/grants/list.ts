import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageQuery, pagedList, pageOf } from "../../shared/http/paging.ts";
import { AuthorizedApp, presentAuthorizedApp } from "../../shared/oauth/grants.ts";
import { listGrants } from "../../shared/store/grants.ts";

export const handler = endpoint(
  {
    summary: "List the applications that you have authorized",
    auth: token("USER_READ"),
    query: PageQuery,
    answer: pagedList("authorizedAppModelList", AuthorizedApp),
  },
  async ({ caller, query }) => pageOf(await listGrants(caller.user), query, presentAuthorizedApp),
);
