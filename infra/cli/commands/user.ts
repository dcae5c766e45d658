import type { Command } from "@commander-js/extra-typings";
import { path } from "../api.ts";
import { readSecret } from "../secret-input.ts";
import { confirmAndDelete, destroying, listing, printAnswer, printList, showing } from "../verbs.ts";

const COLUMNS = {
  ID: "id",
  USERNAME: "username",
  EMAIL: "email",
  ADMIN: "isAdmin",
  STATUS: "status",
  CREATED: "createdAt",
};

const routeOf = (user: string) => path`/admin/user/${user}`;

const newPassword = () => readSecret("New password", { confirm: true });

export function addUser(program: Command): void {
  const group = program.command("user").description("manage users (needs the ADMIN scope)");
  const onUser = (name: string, description: string) =>
    showing(group, name, description).argument("<user>", "a username or an id");

  listing(group, "list all users").action((options) => printList("/admin/user", COLUMNS, options));

  onUser("view", "show a user").action((user, options) => printAnswer(options, "GET", routeOf(user)));

  showing(group, "create", "create a user; the password comes from a prompt or stdin")
    .argument("<username>")
    .requiredOption("--email <address>", "their e-mail")
    .option("--admin", "make them an admin")
    .action(async (username, { email, admin, ...format }) =>
      printAnswer(format, "POST", "/user", {
        username,
        email,
        isAdmin: admin,
        password: await newPassword(),
      }),
    );

  onUser("rename", "change a username")
    .argument("<username>")
    .action((user, username, options) =>
      printAnswer(options, "PUT", `${routeOf(user)}/change-username`, { username }),
    );

  onUser("set-email", "change an e-mail")
    .argument("<email>")
    .action((user, email, options) =>
      printAnswer(options, "PUT", `${routeOf(user)}/change-email`, { email }),
    );

  onUser("reset-password", "set a password, from a prompt or stdin, and revoke all the user's tokens").action(
    async (user, options) => {
      const password = await newPassword();
      await printAnswer(options, "PUT", `${routeOf(user)}/change-password`, {
        password,
        passwordConfirm: password,
      });
    },
  );

  onUser("promote", "make a user an admin").action((user, options) =>
    printAnswer(options, "PUT", `${routeOf(user)}/change-role`, { isAdmin: true }),
  );

  onUser("demote", "make an admin an ordinary user").action((user, options) =>
    printAnswer(options, "PUT", `${routeOf(user)}/change-role`, { isAdmin: false }),
  );

  onUser("ban", "stop every credential of a user")
    .option("--reason <text>", "kept with the account")
    .action((user, options) =>
      printAnswer(options, "POST", `${routeOf(user)}/account/ban`, { reason: options.reason }),
    );

  onUser("unban", "lift a ban").action((user, options) =>
    printAnswer(options, "POST", `${routeOf(user)}/account/unban`),
  );

  destroying(group, "delete", "delete a user and all that they own")
    .argument("<user>", "a username or an id")
    .action((user, options) => confirmAndDelete(`the user ${user}`, routeOf(user), options));
}
