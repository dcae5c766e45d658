import { forbidden } from "../errors.ts";
import { findUserByEmail, findUserByUsername } from "../store/users.ts";
import { MAX_EMAIL_LENGTH } from "./email.ts";
import { passwordMatches } from "./password-hash.ts";
import type { User } from "./user.ts";

export const BANNED = "This account is banned.";

/** An unknown account takes the same steps as a known one, and gets the same answer as a wrong password. */
export async function signIn(givenLogin: string, password: string): Promise<User> {
  const login = givenLogin.trim().slice(0, MAX_EMAIL_LENGTH + 1);
  const found = await (login.split("@").length === 2 ? findUserByEmail(login) : findUserByUsername(login));
  const user = found?.status === "deleting" ? undefined : found;
  if (!(await passwordMatches(user?.passwordHash, password)) || !user) {
    throw forbidden("The username or the password is wrong.");
  }
  if (user.status === "banned") throw forbidden(BANNED);
  return user;
}
