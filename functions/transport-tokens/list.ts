import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageQuery, pagedList, pageOf } from "../../shared/http/paging.ts";
import { listTokens } from "../../shared/store/tokens.ts";
import { ListedToken, presentListedToken } from "../../shared/tokens/token.ts";

export const handler = endpoint(
  {
    summary: "List your transport tokens",
    auth: token("USER_READ"),
    query: PageQuery,
    answer: pagedList("transportTokenModelList", ListedToken),
  },
  async ({ caller, query }) => pageOf(await listTokens(caller.user, "transport"), query, presentListedToken),
);
