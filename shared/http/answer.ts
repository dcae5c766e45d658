import type * as v from "valibot";

export interface Reply {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
}

/** How an endpoint's result becomes a reply, and what the OpenAPI document says of it. */
export interface Answer<T> {
  contentType: string;
  schema?: v.GenericSchema;
  /** Statuses of this endpoint's own, each with its meaning. */
  alsoAnswers?: Record<number, string>;
  render(value: T): Reply;
}

export const JSON_TYPE = "application/json";

export const reply = (statusCode: number, contentType: string, body: string, headers = {}): Reply => ({
  statusCode,
  headers: { "Content-Type": contentType, ...headers },
  body,
});

export const json = <Schema extends v.GenericSchema>(
  schema: Schema,
  headers?: (value: v.InferOutput<Schema>) => Record<string, string>,
): Answer<v.InferOutput<Schema>> => ({
  contentType: JSON_TYPE,
  schema,
  render: (value) => reply(200, JSON_TYPE, JSON.stringify(value), headers?.(value)),
});

export const plainText: Answer<string> = {
  contentType: "text/plain",
  render: (text) => reply(200, "text/plain; charset=utf-8", text),
};
