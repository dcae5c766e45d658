import type { Command } from "@commander-js/extra-typings";
import { path } from "../api.ts";
import { type Format, printRecord } from "../output.ts";
import { withToken } from "../session.ts";
import { confirmAndDelete, destroying, listing, printList, showing } from "../verbs.ts";

const ROUTE = "/user/settings/oauth";
const COLUMNS = {
  ID: "id",
  NAME: "name",
  "CLIENT ID": "clientId",
  CALLBACK: "authCallbackUrl",
  STANDALONE: "standalone",
};

const routeOf = (id: string) => ROUTE + path`/${id}`;

const withSettings = (command: ReturnType<typeof showing>) =>
  command
    .option("--homepage <url>", "its home page")
    .option("--callback <url>", "where users return with the code")
    .option("--description <text>", "shown on the consent page")
    .option("--standalone", "it has no server side, so it is a public client")
    .option("--no-standalone", "it keeps its secret on a server");

interface Settings extends Format {
  name?: string;
  homepage?: string;
  callback?: string;
  description?: string;
  standalone?: boolean;
}

async function save(method: string, route: string, settings: Settings): Promise<void> {
  const { name, description, standalone, homepage: homepageUrl, callback: authCallbackUrl } = settings;
  const body = { name, description, standalone, homepageUrl, authCallbackUrl };
  printRecord(await (await withToken()).call(method, route, body), settings);
}

export function addApp(program: Command): void {
  const group = program.command("app").description("manage your OAuth applications");

  listing(group, "list your applications").action((options) => printList(ROUTE, COLUMNS, options));

  showing(group, "view", "show an application, with its secret")
    .argument("<id>")
    .action(async (id, options) => printRecord(await (await withToken()).call("GET", routeOf(id)), options));

  withSettings(showing(group, "create", "create an application; --homepage and --callback are required"))
    .argument("<name>")
    .action((name, options) => save("POST", ROUTE, { ...options, name }));

  withSettings(showing(group, "edit", "change an application; what is left out stays"))
    .argument("<id>")
    .option("--name <name>", "its name")
    .action((id, options) => save("PUT", routeOf(id), options));

  showing(group, "rotate-secret", "give an application a new secret")
    .argument("<id>")
    .option("--grace <seconds>", "how long the old secret goes on working", "0")
    .action(async (id, options) => {
      const api = await withToken();
      printRecord(
        await api.call("POST", `${routeOf(id)}/rotate-secret`, { graceSeconds: options.grace }),
        options,
      );
    });

  destroying(group, "delete", "delete an application, and end its tokens")
    .argument("<id>")
    .action((id, options) => confirmAndDelete(`the application ${id}`, routeOf(id), options));
}
