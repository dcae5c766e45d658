import { readFile as readWithCallback } from "node:fs";
import { promisify } from "node:util";

/** The same function that the SDK wants from node:fs/promises, without the time that module takes to load. */
export const readFile = promisify(readWithCallback);
