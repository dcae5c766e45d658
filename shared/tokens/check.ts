import type { User } from "../accounts/user.ts";
import { UUID } from "../fields/text.ts";
import { findToken } from "../store/token-lookup.ts";
import { noteTokenUse } from "../store/tokens.ts";
import { hasExpired } from "../time.ts";
import { isAdminScope, type Scope } from "./scopes.ts";
import { hashSecret } from "./secret.ts";
import type { PersonalKind } from "./token.ts";

export interface LiveToken {
  kind: PersonalKind | "oauth";
  id: string;
  hash: string;
  user: User;
  scopes: Scope[];
  expiresAt: number | null;
}

/** The one definition of a token that works. */
export async function checkToken(value: string): Promise<LiveToken | undefined> {
  if (!UUID.test(value)) return undefined;
  const found = await findToken(hashSecret(value));
  if (!found) return undefined;
  const { token, user } = found;
  if (user.status !== "active" || token.generation !== user.tokenGeneration || hasExpired(token.expiresAt)) {
    return undefined;
  }
  await noteTokenUse(token);
  return { ...token, user, scopes: token.scopes.filter((scope) => user.isAdmin || !isAdminScope(scope)) };
}
