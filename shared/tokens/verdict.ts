import * as v from "valibot";
import { model, Uuid } from "../http/shapes.ts";
import { orNull, zonelessTime } from "../time.ts";
import type { LiveToken } from "./check.ts";
import { ScopeSet } from "./scopes.ts";
import { TokenExpiry } from "./token.ts";

export const ActiveToken = model("ActiveToken", {
  active: v.literal(true),
  username: v.string(),
  userUuid: Uuid,
  scopeSet: ScopeSet,
  kind: v.picklist(["access", "transport", "oauth"]),
  expiresAt: TokenExpiry,
});

export const TokenVerdict = v.union([ActiveToken, v.object({ active: v.literal(false) })]);

export const presentActiveToken = ({
  user,
  scopes,
  kind,
  expiresAt,
}: LiveToken): v.InferOutput<typeof ActiveToken> => ({
  active: true,
  username: user.username,
  userUuid: user.id,
  scopeSet: scopes,
  kind,
  expiresAt: orNull(zonelessTime, expiresAt),
});
