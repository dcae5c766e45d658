import type { Actor } from "../accounts/user.ts";
import type { Origin } from "../http/request.ts";
import { type CallingClient, clientActor } from "./client.ts";
import type { Permission } from "./grant.ts";

/** Who is trading something for tokens. GitFlic's flavour has no client authentication, so it names no client. */
export type Redeemer =
  { flavour: "standard"; client: CallingClient } | { flavour: "gitflic"; origin: Origin };

export const isFor = (redeemer: Redeemer, { flavour, grant }: Permission) =>
  flavour === redeemer.flavour &&
  (redeemer.flavour === "gitflic" || redeemer.client.application.id === grant.applicationId);

export const actorOf = (redeemer: Redeemer, { grant }: Permission): Actor =>
  redeemer.flavour === "standard" ? redeemer.client.actor : clientActor(grant.applicationId, redeemer.origin);
