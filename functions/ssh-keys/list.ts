import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageQuery, pagedList, pageOf } from "../../shared/http/paging.ts";
import { ListedSshKey, presentSshKey } from "../../shared/ssh-keys/ssh-key.ts";
import { listSshKeys } from "../../shared/store/ssh-keys.ts";

export const handler = endpoint(
  {
    summary: "List your SSH keys",
    auth: token("USER_READ"),
    query: PageQuery,
    answer: pagedList("sshKeyModelList", ListedSshKey),
  },
  async ({ caller, query }) => pageOf(await listSshKeys(caller.user.id), query, presentSshKey),
);
