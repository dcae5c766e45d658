import { ScanCommand, type ScanCommandInput } from "@aws-sdk/lib-dynamodb";
import type { Application } from "../applications/application.ts";
import { applicationKey } from "./applications.ts";
import { table } from "./connection.ts";
import { compile, equals, expr, set } from "./expression.ts";
import { callAws } from "./faults.ts";
import { fromItem } from "./item.ts";
import { updateAlone } from "./write.ts";

export type Sealed = Pick<Application, "id" | "userId" | "sealedSecret">;

/** The only scan. It serves the operator's key rotation, and no function may make it. */
export async function* scanSealedSecrets(): AsyncGenerator<Sealed> {
  const { client, name } = table();
  const filter = compile({ FilterExpression: expr`attribute_exists(#sealedSecret)` });
  let ExclusiveStartKey: ScanCommandInput["ExclusiveStartKey"];
  do {
    const input = { TableName: name, ConsistentRead: true, ExclusiveStartKey, ...filter };
    const page = await callAws(() => client.send(new ScanCommand(input)));
    yield* (page.Items ?? []).map((item) => fromItem<Sealed>(item));
    ExclusiveStartKey = page.LastEvaluatedKey;
  } while (ExclusiveStartKey);
}

/** Leaves alone a secret that its owner replaced or deleted meanwhile. */
export const replaceSeal = (old: Sealed, sealedSecret: string) =>
  updateAlone(applicationKey(old), set({ sealedSecret }), {
    when: equals({ sealedSecret: old.sealedSecret }),
  });
