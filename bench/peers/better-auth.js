// better-auth with API keys, as far as it must be set up before it can check one. It has no DynamoDB adapter
// of its own, so it gets its memory adapter, and the SDK client that a real adapter would hold.
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import { apiKey } from "@better-auth/api-key";
import { memoryAdapter } from "@better-auth/memory-adapter";
import { betterAuth } from "better-auth/minimal";

export const client = DynamoDBDocumentClient.from(new DynamoDBClient({}));

const auth = betterAuth({
  baseURL: "http://127.0.0.1",
  secret: crypto.randomUUID(),
  database: memoryAdapter({}),
  emailAndPassword: { enabled: true },
  telemetry: { enabled: false },
  plugins: [apiKey()],
});

export const handler = (event) => auth.api.verifyApiKey({ body: { key: event.headers.authorization } });
