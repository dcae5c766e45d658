import { toJsonSchema } from "@valibot/to-json-schema";
import type * as v from "valibot";

export interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  required?: string[];
  [keyword: string]: unknown;
}

/** Converts valibot schemas, and gathers the named models among them under `components`. */
export class SchemaConverter {
  readonly models: Record<string, JsonSchema> = {};

  convert(schema: v.GenericSchema): JsonSchema {
    const { $schema: _, ...converted } = toJsonSchema(schema, {
      target: "draft-2020-12",
      typeMode: "input",
      // What JSON Schema cannot say, such as that two passwords must match, is left out.
      ignoreActions: ["raw_check"],
      overrideSchema: ({ valibotSchema, jsonSchema }) => {
        if (!("title" in valibotSchema)) return undefined;
        this.models[String(valibotSchema.title)] = jsonSchema as JsonSchema;
        return { $ref: `#/components/schemas/${valibotSchema.title}` };
      },
    });
    return converted as JsonSchema;
  }
}
