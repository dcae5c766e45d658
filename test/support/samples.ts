import { unique } from "./client.ts";
import { newKey } from "./keys.ts";

export const APPLICATION = {
  name: "Build bot",
  homepageUrl: "https://example.com",
  authCallbackUrl: "https://example.com/callback",
};

export const addKey = (user, more = {}) =>
  user.ok("POST /user/settings/add-ssh-key", { publicKey: newKey(), title: "laptop", ...more });

export const addApplication = (user, more = {}) =>
  user.ok("POST /user/settings/oauth", { ...APPLICATION, ...more });

export const addTransportToken = (user, scopes = ["READ_REGISTRY"], more = {}) =>
  user.ok("POST /user/settings/transport-token/create", { name: "registry", scopes, ...more });

const newPassword = (password = unique("pass")) => ({ password, passwordConfirm: password });
const newEmail = () => ({ email: `${unique("mail")}@example.com` });
const anApplication = async (me) => ({ id: (await addApplication(me)).id });

/** For each handler that wants a credential: a request that succeeds for `me`. `id` and `user` fill the path. */
export const samples = {
  "user/get": () => ({}),
  "user/create": () => ({
    body: { alias: unique("new"), ...newEmail(), password: unique("pass"), isAdmin: true },
  }),
  "user/change-email": () => ({ body: newEmail() }),
  "user/change-username": () => ({ body: { username: unique("name") } }),
  "user/change-password": (me) => ({ body: { oldPassword: me.password, ...newPassword() } }),
  "ssh-keys/add": () => ({ body: { publicKey: newKey(), title: "laptop" } }),
  "access-tokens/create": () => ({ body: { name: "ci", scopes: ["USER_READ"] } }),
  "transport-tokens/create": () => ({ body: { name: "ci", scopes: ["READ_REGISTRY"] } }),
  "applications/list": async (me) => ({ lists: (await addApplication(me)).id }),
  "applications/create": () => ({ body: APPLICATION }),
  "applications/get": anApplication,
  "applications/edit": async (me) => ({ ...(await anApplication(me)), body: { name: "Renamed" } }),
  "applications/delete": anApplication,
};

export const requestLine = ({ method, path }, sample) =>
  `${method} ${path.replace(/\{(\w+)\}/g, (_, name) => sample[name])}${sample.query ?? ""}`;
