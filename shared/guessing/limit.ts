import { randomBytes } from "node:crypto";
import { ServiceError } from "../errors.ts";
import { backOff } from "../store/faults.ts";
import { addPendingGuess, type Guess, readGuesses, settleGuesses } from "../store/guesses.ts";
import { HOUR, MINUTE, SECOND } from "../time.ts";
import { hashSecret } from "../tokens/secret.ts";
import { networkOf } from "./address.ts";

const LIMITS = [
  { failures: 10, within: 15 * MINUTE, perAddress: true },
  { failures: 100, within: HOUR, perAddress: false },
];
const REMEMBERED_FOR = HOUR;
/** No function lives this long, so an older pending guess will never be settled. It counts as a failure. */
const ABANDONED_AFTER = 30 * SECOND;
const LONGEST_WAIT = 10 * SECOND;

const olderThan = (age: number, guesses: Guess[]) => guesses.filter(({ at }) => at <= Date.now() - age);

/** Milliseconds until one more guess fits under every limit. */
function waitAfter(guesses: Guess[], from: string): number {
  const waits = LIMITS.map(({ failures, within, perAddress }) => {
    const newestFirst = guesses
      .filter((guess) => !perAddress || guess.from === from)
      .sort((a, b) => b.at - a.at);
    return (newestFirst[failures - 1]?.at ?? -Infinity) + within - Date.now();
  });
  return Math.max(0, ...waits);
}

function tooManyAttempts(wait: number) {
  const minutes = Math.ceil(wait / MINUTE);
  const message = `Too many failed attempts. Try again in ${minutes} ${minutes === 1 ? "minute" : "minutes"}.`;
  return new ServiceError("too-many-attempts", message, { retryAfterSeconds: Math.ceil(wait / SECOND) });
}

/**
 * A guess takes its place before it is checked, so guesses sent at once cannot outrun the limit. When the
 * places are held only by checks in progress, which may well succeed, it waits for one rather than fail.
 */
async function admit(subject: string, from: string): Promise<{ guess: Guess; forgotten: Guess[] }> {
  const giveUpAt = performance.now() + LONGEST_WAIT;
  for (let attempt = 1; performance.now() < giveUpAt; attempt++) {
    const { pending, failed } = await readGuesses(subject);
    const lockedFor = waitAfter([...failed, ...olderThan(ABANDONED_AFTER, pending)], from);
    if (lockedFor > 0) throw tooManyAttempts(lockedFor);

    if (waitAfter([...failed, ...pending], from) === 0) {
      const guess = { at: Date.now(), from, id: randomBytes(6).toString("base64url") };
      const now = await addPendingGuess(
        subject,
        guess,
        guess.at + REMEMBERED_FOR,
        olderThan(REMEMBERED_FOR, failed),
      );
      const others = [...now.failed, ...now.pending].filter(({ id }) => id !== guess.id);
      if (waitAfter(others, from) === 0) return { guess, forgotten: olderThan(REMEMBERED_FOR, now.pending) };
      await settleGuesses(subject, [guess]);
    }
    await backOff(attempt);
  }
  throw tooManyAttempts(SECOND);
}

/** Runs `check`, which returns `undefined` for a wrong guess, unless `subject` has been guessed at too often. */
export async function limitGuesses<T>(
  subject: string,
  address: string,
  check: () => Promise<T | undefined>,
): Promise<T | undefined> {
  const hashedSubject = hashSecret(subject);
  const { guess, forgotten } = await admit(hashedSubject, hashSecret(networkOf(address)).slice(0, 8));
  let wasWrong = false;
  try {
    const result = await check();
    wasWrong = result === undefined;
    return result;
  } finally {
    // If this fails the guess stays pending, which errs on the safe side.
    await settleGuesses(hashedSubject, [guess, ...forgotten], wasWrong ? guess : undefined).catch(
      () => undefined,
    );
  }
}
