import type { Command } from "@commander-js/extra-typings";
import { path, type Row } from "../api.ts";
import { type Format, printable, printRecord, tell } from "../output.ts";
import { currentSession, saveSession, withPassword, withToken } from "../session.ts";
import { confirm, confirmAndDelete, destroying, listing, printList, showing } from "../verbs.ts";

const COLUMNS = {
  ID: "id",
  NAME: "name",
  SCOPES: "scopeSet",
  "ENDS IN": "lastFour",
  EXPIRES: "expiresAt",
  "LAST USED": "lastUsedAt",
};
const TRANSPORT = ["--transport", "transport (registry) tokens, not access tokens"] as const;

const routeFor = ({ transport }: { transport?: boolean }) =>
  `/user/settings/${transport ? "transport" : "access"}-token`;

function printIssued(issued: Row, format: Format): void {
  if (format.json) {
    printRecord(issued, format);
    return;
  }
  tell(`The token ${issued.name} (${issued.id}) is shown only this once:`);
  console.log(printable(String(issued.token)));
}

export function addToken(program: Command): void {
  const group = program.command("token").description("manage your access and transport tokens");

  listing(group, "list your tokens")
    .option(...TRANSPORT)
    .action((options) => printList(routeFor(options), COLUMNS, options));

  showing(group, "create", "create a token; an access token takes your password, from a prompt or stdin")
    .argument("<name>")
    .requiredOption("-s, --scopes <list>", "such as USER_READ,PROJECT_READ")
    .option("--expires <date>", "when it stops working, such as 2031-12-31")
    .option(...TRANSPORT)
    .action(async (name, options) => {
      const api = await (options.transport ? withToken() : withPassword());
      const body = { name, scopes: options.scopes, expiresAt: options.expires };
      printIssued(await api.call("POST", `${routeFor(options)}/create`, body), options);
    });

  showing(
    group,
    "rotate",
    "give a token a new value; another access token than the stored one takes your password",
  )
    .argument("<id>")
    .option(...TRANSPORT)
    .action(async (id, options) => {
      const session = await currentSession();
      const isStored = session.tokenId === id.toLowerCase();
      const api = await (options.transport || isStored ? withToken() : withPassword());
      const issued = await api.call("POST", routeFor(options) + path`/${id}/rotate`);
      printIssued(issued, options);
      if (isStored) await saveSession({ ...session, token: String(issued.token) });
    });

  destroying(group, "delete", "revoke a token")
    .argument("<id>")
    .option(...TRANSPORT)
    .action((id, options) => confirmAndDelete(`the token ${id}`, routeFor(options) + path`/${id}`, options));

  destroying(group, "revoke-all", "revoke every token and OAuth grant, the stored token included").action(
    async (options) => {
      const api = await withToken();
      await confirm("Revoke every token and OAuth grant?", options);
      await api.call("POST", "/user/settings/revoke-all");
      tell("Every token and grant is revoked. Run forge-accounts login again.");
    },
  );
}
