export { ForgeAccounts } from "./cdk/construct.ts";
export type { ForgeAccountsProps } from "./cdk/props.ts";
export { ForgeAccountsStack, type ForgeAccountsStackProps } from "./cdk/stack.ts";
