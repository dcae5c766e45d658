import { createRequire } from "node:module";

// dynalite's own server cannot be given transactions, so its engine is driven directly.
// These are its internals, which is why package.json pins its exact version.
const load = createRequire(import.meta.filename);

export type Json = Record<string, unknown>;
export type Callback<T = unknown> = (error?: unknown, result?: T) => void;

export type BatchStep = { type: "put"; key: string; value: unknown } | { type: "del"; key: string };

export interface ItemDb {
  lock: unknown;
  get(key: string, done: Callback): void;
  put(key: string, value: unknown, done: Callback): void;
  del(key: string, done: Callback): void;
  batch(steps: BatchStep[], done: Callback): void;
}

export interface Store {
  db: { open(): Promise<void>; close(done: Callback): void };
  tableDb: ItemDb;
  getItemDb(tableName: string): ItemDb;
}

/** An error answer of the DynamoDB protocol. */
export interface Refusal {
  statusCode: number;
  body: { __type: string; message?: string } & Json;
}

interface Validations {
  checkTypes(input: Json, types: unknown): Json;
  checkValidations(input: Json, types: unknown, custom: unknown, store: Store): void;
}

const validations: Validations = load("dynalite/validations");
const engine: { create(options: Json): Store } = load("dynalite/db");

export const ACTIONS = [
  "BatchGetItem",
  "BatchWriteItem",
  "CreateTable",
  "DeleteItem",
  "DescribeTable",
  "GetItem",
  "PutItem",
  "Query",
  "Scan",
  "UpdateItem",
] as const;

export type Action = (typeof ACTIONS)[number];

export const refusal = (type: string, message: string, more: Json = {}): Refusal => ({
  statusCode: 400,
  body: { __type: `com.amazonaws.dynamodb.v20120810#${type}`, message, ...more },
});

export const isRefusal = (error: unknown, type = ""): error is Refusal =>
  (Object(error) as Partial<Refusal>).body?.__type.endsWith(type) ?? false;

export const promised = <T = unknown>(start: (done: Callback<T>) => void) =>
  new Promise<T>((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(result as T))),
  );

/** In memory if there is no path. */
export async function openStore(path?: string): Promise<Store> {
  const store = engine.create({ path, createTableMs: 0 });
  await store.db.open();
  return store;
}

type Run = (store: Store, input: Json, done: Callback<Json>) => void;

const modules = new Map(
  ACTIONS.map((action) => {
    const file = action.charAt(0).toLowerCase() + action.slice(1);
    const rules: { types: unknown; custom: unknown } = load(`dynalite/validations/${file}`);
    const run: Run = load(`dynalite/actions/${file}`);
    return [action, { rules, run }];
  }),
);

export async function perform(store: Store, action: string, input: Json): Promise<Json> {
  const module = modules.get(action as Action);
  if (!module) throw refusal("UnknownOperationException", "The embedded table does not have this operation.");
  const checked = validations.checkTypes(input, module.rules.types);
  validations.checkValidations(checked, module.rules.types, module.rules.custom, store);
  return promised((done) => module.run(store, checked, done));
}
