import { hash } from "node:crypto";

/** Numbers in [0, 1) that depend only on the seed. */
export function seeded(seed) {
  let drawn = 0;
  const random = () => hash("sha1", `${seed} ${drawn++}`, "buffer").readUInt32BE() / 2 ** 32;
  random.below = (limit) => Math.floor(random() * limit);
  random.pick = (list) => list[random.below(list.length)];
  return random;
}
