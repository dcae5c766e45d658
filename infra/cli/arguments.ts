import { InvalidArgumentError } from "@commander-js/extra-typings";

export const wholeNumberUpTo = (max: number) => (text: string) => {
  if (!/^\d+$/.test(text) || Number(text) > max) {
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${max}.`);
  }
  return Number(text);
};
