import * as v from "valibot";
import { AdminView, presentAdminView } from "../../shared/accounts/profile.ts";
import { token } from "../../shared/auth/token.ts";
import { refuse, textField } from "../../shared/fields/field.ts";
import { fields } from "../../shared/fields/fields.ts";
import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { PageSize } from "../../shared/http/paging.ts";
import { listUsers } from "../../shared/store/directory.ts";

const Cursor = textField({ description: "The nextCursor of the page before." }, (cursor) => {
  const position = Buffer.from(cursor, "base64url").toString("latin1");
  return /^(?:[\dTZ:.-]{24}#[\da-f-]{36})?$/.test(position)
    ? position
    : refuse("is not one that this route gave");
});

const UserList = v.object({
  _embedded: v.object({ userModelList: v.array(AdminView) }),
  page: v.object({ size: v.number() }),
  nextCursor: v.nullable(v.string()),
});

export const handler = endpoint(
  {
    summary: "List all users",
    auth: token("ADMIN"),
    query: fields(v.object({ cursor: v.optional(Cursor), size: PageSize })),
    answer: json(UserList),
  },
  async ({ query }) => {
    const { users, next } = await listUsers(query.size, query.cursor);
    return {
      _embedded: { userModelList: users.map(presentAdminView) },
      page: { size: query.size },
      nextCursor: next ? Buffer.from(next).toString("base64url") : null,
    };
  },
);
