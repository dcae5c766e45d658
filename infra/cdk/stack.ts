import { CfnOutput, Stack, type StackProps } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { ForgeAccounts } from "./construct.ts";
import type { ForgeAccountsProps } from "./props.ts";

export interface ForgeAccountsStackProps extends StackProps, ForgeAccountsProps {}

export class ForgeAccountsStack extends Stack {
  readonly accounts: ForgeAccounts;

  constructor(scope: Construct, id: string, props: ForgeAccountsStackProps = {}) {
    super(scope, id, props);
    this.accounts = new ForgeAccounts(this, "Accounts", props);
    new CfnOutput(this, "Url", { value: this.accounts.issuer });
    new CfnOutput(this, "TableName", { value: this.accounts.table.tableName });
    new CfnOutput(this, "KeyringSecret", { value: this.accounts.keyring.secretArn });
  }
}
