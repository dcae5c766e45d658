import type { Acting, User } from "../accounts/user.ts";
import type { PersonalKind, Token } from "../tokens/token.ts";
import { commit } from "./change.ts";
import { countLive, listedUntil } from "./expiring.ts";
import { toItem } from "./item.ts";
import { keys, within } from "./keys.ts";
import { takePlace } from "./quota.ts";
import { readOldestFirst } from "./read.ts";
import { put } from "./write.ts";

/** What a token's hash leads to. It never changes, so a warm function may remember it. */
export type PersonalPointer = Pick<Token, "kind" | "userId" | "generation" | "id">;

export const tokenKey = ({ userId, kind, generation, id }: PersonalPointer) =>
  within(keys.tokens(userId, kind, generation), id);

function putPointer(token: Token) {
  const { kind, userId, generation, id } = token;
  return put(toItem(keys.tokenHash(token.hash), { kind, userId, generation, id }, listedUntil(token)));
}

export const listTokens = (user: User, kind: PersonalKind) =>
  readOldestFirst<Token>(keys.tokens(user.id, kind, user.tokenGeneration));

export async function insertToken(acting: Acting, token: Token): Promise<void> {
  const { user } = acting;
  await commit(acting, {
    event: { action: `${token.kind}-token.create`, subjectId: token.id, subject: token.name },
    user: await takePlace(user, `${token.kind}Token`, async () =>
      countLive(await listTokens(user, token.kind)),
    ),
    writes: [put(toItem(tokenKey(token), token, listedUntil(token))), putPointer(token)],
  });
}
