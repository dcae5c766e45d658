import type { RetentionDays } from "aws-cdk-lib/aws-logs";

export interface ForgeAccountsProps {
  /**
   * Memory of each function, in MB. Lambda gives CPU in proportion, and hashing a password needs it.
   * @default 1024
   */
  readonly memorySize?: number;
  /** @default RetentionDays.THREE_MONTHS */
  readonly logRetention?: RetentionDays;
}
