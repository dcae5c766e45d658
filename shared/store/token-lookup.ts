import type { User } from "../accounts/user.ts";
import type { Token } from "../tokens/token.ts";
import { keys } from "./keys.ts";
import { read, readTogether } from "./read.ts";
import { type PersonalPointer, tokenKey } from "./tokens.ts";

const REMEMBERED = 5000;

/** Only where a hash leads. Whether the token still works is read from the table every time. */
const pointers = new Map<string, PersonalPointer>();

async function pointerOf(hash: string): Promise<PersonalPointer | undefined> {
  const pointer = pointers.get(hash) ?? (await read<PersonalPointer>(keys.tokenHash(hash)));
  if (!pointer) return undefined;
  pointers.delete(hash);
  pointers.set(hash, pointer);
  for (const leastRecent of pointers.keys()) {
    if (pointers.size <= REMEMBERED) break;
    pointers.delete(leastRecent);
  }
  return pointer;
}

/** Two round trips the first time that a function sees a token, then one. */
export async function findToken(hash: string): Promise<{ token: Token; user: User } | undefined> {
  const pointer = await pointerOf(hash);
  if (!pointer) return undefined;
  const [token, user] = await readTogether<[Token, User]>([tokenKey(pointer), keys.user(pointer.userId)]);
  return token?.hash === hash && user ? { token, user } : undefined;
}
