import { InvalidArgumentError } from "@commander-js/extra-typings";

export const wholeNumberUpTo = (max: number) => (text: string) => {
  if (!/^\d+$/.test(text) || Number(text) > max) {
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${max}.`);
  }
  return Number(text);
};

/** Reports what `parse` throws as a mistake in the flag. */
export const checked =
  <T>(parse: (text: string) => T) =>
  (text: string) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
