import type { Acting } from "../accounts/user.ts";
import type { Caller } from "../auth/token.ts";
import { forbidden, found, invalid } from "../errors.ts";
import { changing } from "../store/change.ts";
import { getToken, removeToken, replaceToken } from "../store/tokens.ts";
import { advanceGenerations } from "../store/users.ts";
import { hasExpired } from "../time.ts";
import { newSecret } from "./secret.ts";
import type { Issued, PersonalKind } from "./token.ts";

const ownedToken = async ({ user }: Acting, kind: PersonalKind, id: string) =>
  found(await getToken(user, kind, id), `${kind} token`);

export const deleteToken = (caller: Acting, kind: PersonalKind, id: string) =>
  changing(caller, async (acting) => removeToken(acting, await ownedToken(acting, kind, id)));

export const rotateToken = (caller: Caller, kind: PersonalKind, id: string): Promise<Issued> =>
  changing(caller, async (acting) => {
    const token = await ownedToken(acting, kind, id);
    // Otherwise a token could get at the value, and so the rights, of a stronger one.
    if (kind === "access" && caller.token && caller.token.hash !== token.hash) {
      throw forbidden("An access token is rotated only by itself, or with Basic authentication.");
    }
    if (hasExpired(token.expiresAt)) throw invalid("id", "names a token that has expired; create a new one");

    const { value, hash } = newSecret();
    const rotated = { ...token, hash, lastFour: value.slice(-4) };
    await replaceToken(acting, token, rotated);
    return { token: rotated, value };
  });

export const revokeAll = (caller: Acting) => changing(caller, advanceGenerations);
