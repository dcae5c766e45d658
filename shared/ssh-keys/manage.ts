import type { Acting } from "../accounts/user.ts";
import { found } from "../errors.ts";
import { changing } from "../store/change.ts";
import { getSshKey, removeSshKey } from "../store/ssh-keys.ts";

export const ownSshKey = async ({ user }: Acting, id: string) =>
  found(await getSshKey(user.id, id), "SSH key");

export const deleteSshKey = (caller: Acting, id: string) =>
  changing(caller, async (acting) => removeSshKey(acting, await ownSshKey(acting, id)));
