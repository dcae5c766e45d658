import type { Acting, User } from "../accounts/user.ts";
import type { Happening } from "../audit/event.ts";
import { forbidden, notFound } from "../errors.ts";
import { auditWrite } from "./audit.ts";
import { and, type Expression, equals, expr } from "./expression.ts";
import { keys } from "./keys.ts";
import { read } from "./read.ts";
import { check, transact, untilSettled, update, type Write } from "./write.ts";

/** An update of the user's own item, which a transaction may touch only once. */
export interface UserUpdate {
  change: Expression;
  when?: Expression;
}

export interface Change {
  event: Happening;
  user?: UserUpdate;
  writes?: Write[];
}

/**
 * The one way to change an account or what it owns. The audit event goes into the same transaction, and so
 * does a check that the account was not banned, deleted or revoked since the caller was let in.
 */
export async function commit(acting: Acting, { event, user, writes = [] }: Change): Promise<void> {
  const key = keys.user(acting.user.id);
  const stillAllowed = and(
    expr`#status IN (${"active"}, ${"banned"})`,
    ...acting.relyingOn.map((name) => equals({ [name]: acting.user[name] })),
    user?.when,
  );
  await transact([
    user ? update(key, user.change, { when: stillAllowed }) : check(key, stillAllowed),
    ...writes,
    auditWrite(acting, event),
  ]);
}

/** Runs `step`, and again with the user read afresh each time that its `commit` finds it out of date. */
export const changing = <T>(acting: Acting, step: (acting: Acting) => Promise<T>): Promise<T> =>
  untilSettled(async (isRetry) => step(isRetry ? await refreshed(acting) : acting));

async function refreshed(acting: Acting): Promise<Acting> {
  const user = await read<User>(keys.user(acting.user.id));
  if (acting.relyingOn.some((name) => user?.[name] !== acting.user[name])) {
    throw forbidden("The credential stopped being valid while the request ran.");
  }
  if (!user || user.status === "deleting") throw notFound("user");
  return { ...acting, user };
}
