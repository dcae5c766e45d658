import { AuditEventModel, presentAuditEvent } from "../../shared/audit/present.ts";
import { token } from "../../shared/auth/token.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageQuery, pagedList } from "../../shared/http/paging.ts";
import { readAudit } from "../../shared/store/audit.ts";

export const handler = endpoint(
  {
    summary: "List the changes to your account, newest first",
    auth: token("USER_READ"),
    query: PageQuery,
    answer: pagedList("auditEventModelList", AuditEventModel),
  },
  async ({ caller, query }) => {
    const { events, total } = await readAudit(caller.user.id, query.page * query.size, query.size);
    return { ...query, total, items: events.map(presentAuditEvent) };
  },
);
