#!/usr/bin/env node
import { Command, CommanderError } from "@commander-js/extra-typings";
import { ServiceError } from "../../shared/errors.ts";
import { EXIT, Failure } from "../failure.ts";
import { addCreateAdmin } from "./commands/create-admin.ts";
import { addServe } from "./commands/serve.ts";

// The SDK is bundled at a tested version; its notice about future Node support is not the user's concern.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

const program = new Command("forge-accounts")
  .description("Accounts and credentials for a code forge.")
  .showHelpAfterError("Add --help for usage.")
  .exitOverride();

addServe(program);
addCreateAdmin(program);

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  if (error instanceof Error && error.name === "ExitPromptError") return 130;
  if (!(error instanceof Failure || error instanceof ServiceError)) throw error;
  console.error(error.message);
  return error instanceof Failure ? error.exitCode : EXIT.failed;
}

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitCodeFor(error);
});
