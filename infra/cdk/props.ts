import type { RetentionDays } from "aws-cdk-lib/aws-logs";

export interface ForgeAccountsProps {
  /**
   * The OAuth issuer: the public base URL, if something of your own stands in front of the API.
   * @default the custom domain, or else the stage's URL
   */
  readonly issuer?: string;
  /**
   * Turns on GitFlic's OAuth flavour, for applications whose callback is on one of these hosts (`host` or
   * `host:port`). It is weaker than the standard flow: see docs/oauth.md.
   * @default off
   */
  readonly gitflicCallbackHosts?: string[];
  /**
   * Memory of each function, in MB. Lambda gives CPU in proportion, and hashing a password needs it.
   * @default 1024
   */
  readonly memorySize?: number;
  /** @default RetentionDays.THREE_MONTHS */
  readonly logRetention?: RetentionDays;
}
