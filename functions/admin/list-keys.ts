import { ByUser, namedUser } from "../../shared/admin/target.ts";
import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageQuery, pagedList, pageOf } from "../../shared/http/paging.ts";
import { ListedSshKey, presentSshKey } from "../../shared/ssh-keys/ssh-key.ts";
import { listSshKeys } from "../../shared/store/ssh-keys.ts";

export const handler = endpoint(
  {
    summary: "List a user's SSH keys",
    auth: token("ADMIN"),
    params: ByUser,
    query: PageQuery,
    answer: pagedList("sshKeyModelList", ListedSshKey),
  },
  async ({ params, query }) =>
    pageOf(await listSshKeys((await namedUser(params.user)).id), query, presentSshKey),
);
