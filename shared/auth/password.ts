import { signIn } from "../accounts/sign-in.ts";
import type { Acting, User } from "../accounts/user.ts";
import { forbidden } from "../errors.ts";
import { authorizationOf, hasBasic } from "../http/authorization.ts";
import type { Guard } from "../http/guard.ts";
import { type Origin, originOf } from "../http/request.ts";
import type { Caller } from "./token.ts";

// Apart from token.ts, so that only the functions which check passwords load argon2.

export const signedIn = (user: User, origin: Origin): Acting => ({
  user,
  actor: { credential: "password", userId: user.id, username: user.username, ...origin },
  relyingOn: ["status", "passwordHash"],
});

export const password = (): Guard<Caller> => ({
  access: { password: true },
  async identify(event) {
    const authorization = authorizationOf(event);
    if (authorization?.scheme !== "basic") {
      throw forbidden("This route needs Basic authentication, with the username or e-mail and the password.");
    }
    const origin = originOf(event);
    return signedIn(await signIn(authorization.login, authorization.password, origin.address), origin);
  },
});

export const passwordOr = (byToken: Guard<Caller>): Guard<Caller> => ({
  // No CORS: a web page could otherwise try passwords from its visitors' addresses.
  access: { ...byToken.access, password: true, cors: false },
  identify: (event) => (hasBasic(event) ? password() : byToken).identify(event),
});
