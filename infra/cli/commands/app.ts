import type { Command } from "@commander-js/extra-typings";
import { path } from "../api.ts";
import type { Format } from "../output.ts";
import { confirmAndDelete, destroying, listing, printAnswer, printList, showing } from "../verbs.ts";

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
  await printAnswer(settings, method, route, body);
}

export function addApp(program: Command): void {
  const group = program.command("app").description("manage your OAuth applications");

  listing(group, "list your applications").action((options) => printList(ROUTE, COLUMNS, options));

  showing(group, "view", "show an application, with its secret")
    .argument("<id>")
    .action((id, options) => printAnswer(options, "GET", routeOf(id)));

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
    .action((id, options) =>
      printAnswer(options, "POST", `${routeOf(id)}/rotate-secret`, { graceSeconds: options.grace }),
    );

  destroying(group, "delete", "delete an application, and end its tokens")
    .argument("<id>")
    .action((id, options) => confirmAndDelete(`the application ${id}`, routeOf(id), options));
}
