import { randomUUID } from "node:crypto";
import type { Acting } from "../accounts/user.ts";
import type { AuditEvent, Happening } from "../audit/event.ts";
import { DAY } from "../time.ts";
import { expr } from "./expression.ts";
import { toItem } from "./item.ts";
import { chronological, keys } from "./keys.ts";
import { queryPages, readRange } from "./read.ts";
import { put, type Write } from "./write.ts";

const KEPT_FOR = 400 * DAY;

export function auditWrite({ user, actor }: Pick<Acting, "user" | "actor">, happening: Happening): Write {
  const event: AuditEvent = { id: randomUUID(), createdAt: Date.now(), ...happening, actor };
  const key = chronological(keys.audit(user.id), event.createdAt, event.id);
  return put(toItem(key, event, event.createdAt + KEPT_FOR));
}

/** Newest first. */
export async function readAudit(userId: string, skip: number, take: number) {
  const range = keys.audit(userId);
  const where = expr`#sk > ${chronological(range, Date.now() - KEPT_FOR, "").sk}`;
  let total = 0;
  for await (const { count } of queryPages(range, { where, Select: "COUNT" })) total += count;
  const newest =
    skip < total ? await readRange<AuditEvent>(range, skip + take, { where, ScanIndexForward: false }) : [];
  return { events: newest.slice(skip), total };
}
