import { App } from "aws-cdk-lib";
import { ForgeAccountsStack } from "./stack.ts";

const app = new App();
const hosts: string | undefined = app.node.tryGetContext("gitflicCallbackHosts");

new ForgeAccountsStack(app, "ForgeAccounts", { gitflicCallbackHosts: hosts?.split(",") });
