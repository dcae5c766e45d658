// oidc-provider behind serverless-http, with its development keys and the SDK client that an adapter would hold.
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import Provider from "oidc-provider";
import serverless from "serverless-http";

export const client = DynamoDBDocumentClient.from(new DynamoDBClient({}));

export const handler = serverless(
  new Provider("http://127.0.0.1", { features: { introspection: { enabled: true } } }),
);
