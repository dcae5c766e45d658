import type { Acting } from "../accounts/user.ts";
import { invalid } from "../errors.ts";
import type { SshKey } from "../ssh-keys/ssh-key.ts";
import { commit } from "./change.ts";
import { countLive, listedUntil } from "./expiring.ts";
import { toItem, vacant } from "./item.ts";
import { keys, within } from "./keys.ts";
import { takePlace } from "./quota.ts";
import { readOldestFirst } from "./read.ts";
import { put } from "./write.ts";

const recordKey = (userId: string, id: string) => within(keys.sshKeys(userId), id);

export const listSshKeys = (userId: string) => readOldestFirst<SshKey>(keys.sshKeys(userId));

export async function insertSshKey(acting: Acting, key: SshKey): Promise<void> {
  const { id, userId, fingerprint } = key;
  await commit(acting, {
    event: { action: "ssh-key.add", subjectId: id, subject: fingerprint },
    user: await takePlace(acting.user, "sshKey", async () => countLive(await listSshKeys(userId))),
    writes: [
      put(toItem(recordKey(userId, id), key, listedUntil(key))),
      put(toItem(keys.fingerprint(fingerprint), { userId, id }, listedUntil(key)), {
        when: vacant(),
        otherwise: () => invalid("publicKey", "is already in use, on this account or another"),
      }),
    ],
  });
}
