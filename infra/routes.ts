/** What a function may do. Its IAM policy grants exactly this, and the tests check that it uses exactly this. */
export const TABLE_ACTIONS = {
  get: "dynamodb:GetItem",
  batchGet: "dynamodb:BatchGetItem",
  query: "dynamodb:Query",
  put: "dynamodb:PutItem",
  update: "dynamodb:UpdateItem",
  delete: "dynamodb:DeleteItem",
  check: "dynamodb:ConditionCheckItem",
} as const;

export type Need = keyof typeof TABLE_ACTIONS | "keyring";

export interface Route {
  method: string;
  path: string;
  /** The handler's file under functions/, without its ending. */
  handler: string;
  needs: Need[];
}

function route(line: string, handler: string, ...needs: (Need | Need[])[]): Route {
  const [method = "", path = ""] = line.split(" ");
  return { method, path, handler, needs: [...new Set(needs.flat())] };
}

const TOKEN: Need[] = ["get", "batchGet"];
const PASSWORD: Need[] = ["get"];
/** A change puts its audit event, and either updates the user or checks that they may still act. */
const CHANGE_USER: Need[] = ["put", "update"];
const CHANGE_OWNED: Need[] = ["put", "check"];

export const BASE_PATH = "rest-api";

// biome-ignore format: one endpoint a line
export const routes: Route[] = [
  route("GET /user/me", "user/get", TOKEN),
  route("POST /user", "user/create", TOKEN, CHANGE_USER),
  route("PUT /user/change-email", "user/change-email", TOKEN, CHANGE_USER, "delete"),
  route("PUT /user/change-username", "user/change-username", TOKEN, CHANGE_USER),
  route("PUT /user/change-password", "user/change-password", TOKEN, CHANGE_USER),

  route("POST /user/settings/add-ssh-key", "ssh-keys/add", TOKEN, CHANGE_USER, "query"),

  route("POST /user/settings/access-token/create", "access-tokens/create", PASSWORD, CHANGE_USER, "query"),

  route("POST /user/settings/transport-token/create", "transport-tokens/create", TOKEN, CHANGE_USER, "query"),

  route("GET /user/settings/oauth", "applications/list", TOKEN, "query", "keyring"),
  route("POST /user/settings/oauth", "applications/create", TOKEN, CHANGE_USER, "query", "keyring"),
  route("GET /user/settings/oauth/{id}", "applications/get", TOKEN, "keyring"),
  route("PUT /user/settings/oauth/{id}", "applications/edit", TOKEN, CHANGE_OWNED, "update", "keyring"),
  route("DELETE /user/settings/oauth/{id}", "applications/delete", TOKEN, CHANGE_OWNED, "delete"),
];

export const NOT_FOUND = route("ANY /{proxy+}", "gateway/not-found");

/** The endpoints, and the routes that the gateway needs around them. */
export const gatewayRoutes = (): Route[] => [...routes, NOT_FOUND];
