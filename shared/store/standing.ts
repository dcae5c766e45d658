import type { Acting, User } from "../accounts/user.ts";
import type { Happening } from "../audit/event.ts";
import { invalid } from "../errors.ts";
import { commit } from "./change.ts";
import { equals, expr, increment, set } from "./expression.ts";
import { keys } from "./keys.ts";
import { countOneMoreAdmin } from "./users.ts";
import { update } from "./write.ts";

export type Standing = Partial<Pick<User, "status" | "isAdmin" | "banReason">>;

const isActiveAdmin = ({ isAdmin, status }: User) => isAdmin && status === "active";

const countOneAdminFewer = () =>
  update(keys.admins(), set({}, increment("active", -1)), {
    when: expr`#active > ${1}`,
    otherwise: () => invalid("user", "is the last admin; make another admin first"),
  });

/** Bans, unbans, promotes, demotes or starts to delete, and keeps the count of active admins in step. */
export function updateStanding(acting: Acting, standing: Standing, event: Happening): Promise<void> {
  const { user } = acting;
  const [was, willBe] = [isActiveAdmin(user), isActiveAdmin({ ...user, ...standing })];
  // Keys and the user's own tokens come back with an unban. What applications were granted does not.
  const endsGrants = standing.status === "banned" ? [increment("grantGeneration")] : [];
  return commit(acting, {
    event,
    user: {
      change: set(standing, ...endsGrants),
      when: equals({ status: user.status, isAdmin: user.isAdmin }),
    },
    writes: was === willBe ? [] : [willBe ? countOneMoreAdmin() : countOneAdminFewer()],
  });
}
