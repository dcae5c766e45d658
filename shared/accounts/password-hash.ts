import { hash, verify } from "@node-rs/argon2";
import { normalisePassword } from "./password.ts";

/** OWASP's first argon2id profile. Each hash records its own parameters, so these may rise later. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

/** Matches no password, and takes as long to find that out as a real hash. */
const DECOY = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$${"A".repeat(22)}$${"A".repeat(43)}`;

export const hashPassword = (password: string) => hash(normalisePassword(password), COST);

export const passwordMatches = (passwordHash: string | undefined, password: string) =>
  verify(passwordHash ?? DECOY, normalisePassword(password));
