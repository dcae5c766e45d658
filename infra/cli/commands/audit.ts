import type { Command } from "@commander-js/extra-typings";
import { listing, printList } from "../verbs.ts";

const COLUMNS = {
  TIME: "createdAt",
  ACTION: "action",
  SUBJECT: "subject",
  BY: "actor.username",
  WITH: "credential.kind",
  FROM: "address",
};

export function addAudit(program: Command): void {
  listing(program, "list the changes to your account, newest first (30, unless --limit)", "audit").action(
    (options) => printList("/user/settings/audit", COLUMNS, { limit: 30, ...options }),
  );
}
