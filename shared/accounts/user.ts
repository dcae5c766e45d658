/** The things that a user may have only so many of. */
export type Counted = "sshKey" | "accessToken" | "transportToken" | "application";

export interface User extends Partial<Record<`${Counted}${"Made" | "Ceiling"}`, number>> {
  id: string;
  username: string;
  email: string;
  name: string | null;
  surname: string | null;
  passwordHash: string;
  isAdmin: boolean;
  status: "active" | "banned" | "deleting";
  banReason: string | null;
  /** Access and transport tokens work only while they carry this number. */
  tokenGeneration: number;
  /** The same for OAuth grants. */
  grantGeneration: number;
  createdAt: number;
}

export const CREDENTIAL_KINDS = [
  "password",
  "access-token",
  "oauth-token",
  "oauth-client",
  "operator",
] as const;

/** Who makes a change, from where, and with which credential. */
export interface Actor {
  credential: (typeof CREDENTIAL_KINDS)[number];
  credentialId?: string;
  userId?: string;
  username?: string;
  address?: string;
  requestId?: string;
}

/** The right to change one account. */
export interface Acting {
  user: User;
  actor: Actor;
  /** What must still be as in `user` when the change is written, or the right is gone. */
  relyingOn: ("status" | "passwordHash" | "tokenGeneration" | "grantGeneration")[];
}

/** Someone with direct access to the table, through the command line. */
export const OPERATOR: Actor = { credential: "operator" };
