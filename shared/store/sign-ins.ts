import { exists } from "./expression.ts";
import { toItem } from "./item.ts";
import { keys } from "./keys.ts";
import { read } from "./read.ts";
import { putAlone, remove, type Write } from "./write.ts";

/** Proof, between the sign-in page and the consent page, that a password was given. */
export interface SignIn {
  userId: string;
  /** A hash of the browser, the request, the password's hash and the grant generation. */
  boundTo: string;
}

export const getSignIn = (hash: string) => read<SignIn>(keys.signIn(hash));

export const insertSignIn = (hash: string, signIn: SignIn, expiresAt: number) =>
  putAlone(toItem(keys.signIn(hash), signIn, expiresAt));

export const spendSignIn = (hash: string, otherwise: () => Error): Write =>
  remove(keys.signIn(hash), { when: exists, otherwise });
