import { basicHeader } from "../infra/cli/api.ts";
import { invoke, subject } from "./invoke.ts";
import { type Population, sample } from "./population.ts";
import { milliseconds, printTable, quantile } from "./report.ts";

const CALLS = 400;

/** Whether the time of a refusal tells that an account exists. */
export async function signInTiming(population: Population): Promise<void> {
  const kinds = Object.entries({ Known: "", Unknown: "x" });
  const subjects = kinds.map(([, suffix]) => {
    const guesses = sample(population, CALLS).map(({ username }) =>
      basicHeader(username + suffix, "not-the-password"),
    );
    return subject(population.embedded, "POST /user/settings/access-token/create", guesses, { status: 403 });
  });
  const { times } = await invoke({ subjects, calls: CALLS });
  printTable(
    `A wrong password, ${CALLS} times each`,
    ["Account", "25th percentile", "Median", "75th percentile"],
    kinds.map(([name], index) => [
      name,
      ...[0.25, 0.5, 0.75].map((at) => milliseconds(quantile(times[index] ?? [], at))),
    ]),
  );
}
