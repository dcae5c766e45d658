import { App } from "aws-cdk-lib";
import { ForgeAccountsStack } from "./stack.ts";

new ForgeAccountsStack(new App(), "ForgeAccounts");
