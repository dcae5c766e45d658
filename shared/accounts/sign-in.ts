import { forbidden } from "../errors.ts";
import { limitGuesses } from "../guessing/limit.ts";
import { findUserByEmail, findUserByUsername } from "../store/users.ts";
import { foldEmail, MAX_EMAIL_LENGTH } from "./email.ts";
import { passwordMatches } from "./password-hash.ts";
import type { User } from "./user.ts";
import { foldUsername } from "./username.ts";

/** The one place where a password is checked. An unknown account is a login that no user has. */
export function checkPassword(
  account: User | string,
  password: string,
  address: string,
): Promise<User | undefined> {
  const user = typeof account === "string" ? undefined : account;
  return limitGuesses(user ? `user ${user.id}` : `login ${account}`, address, async () =>
    (await passwordMatches(user?.passwordHash, password)) ? user : undefined,
  );
}

/** An unknown account takes the same steps as a known one, and gets the same answers as a wrong password. */
export async function signIn(givenLogin: string, password: string, address: string): Promise<User> {
  const login = givenLogin.trim().slice(0, MAX_EMAIL_LENGTH + 1);
  const [find, fold] =
    login.split("@").length === 2 ? [findUserByEmail, foldEmail] : [findUserByUsername, foldUsername];
  const found = await find(login);
  const user = await checkPassword(
    found && found.status !== "deleting" ? found : fold(login),
    password,
    address,
  );
  if (!user) throw forbidden("The username or the password is wrong.");
  if (user.status === "banned") throw forbidden("This account is banned.");
  return user;
}
