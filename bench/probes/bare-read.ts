// The reads of a warm token check with nothing around them, through the same SDK, bundled the same way.
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { BatchGetCommand, DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";

const client = DynamoDBDocumentClient.from(new DynamoDBClient({}));

export async function handler(Keys: object[]) {
  const table = process.env.TABLE_NAME ?? "";
  const { Responses } = await client.send(
    new BatchGetCommand({ RequestItems: { [table]: { Keys, ConsistentRead: true } } }),
  );
  return { statusCode: Responses?.[table]?.length === Keys.length ? 200 : 404 };
}
