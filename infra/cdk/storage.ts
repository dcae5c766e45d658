import { RemovalPolicy } from "aws-cdk-lib";
import { AttributeType, BillingMode, Table } from "aws-cdk-lib/aws-dynamodb";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import type { Construct } from "constructs";

// Changing an id here would replace the resource, and with it every account.

export const createTable = (scope: Construct) =>
  new Table(scope, "Table", {
    partitionKey: { name: "pk", type: AttributeType.STRING },
    sortKey: { name: "sk", type: AttributeType.STRING },
    billingMode: BillingMode.PAY_PER_REQUEST,
    timeToLiveAttribute: "ttl",
    pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
    deletionProtection: true,
    removalPolicy: RemovalPolicy.RETAIN,
  });

export const createKeyring = (scope: Construct) =>
  new Secret(scope, "Keyring", {
    description: "forge-accounts: the keys that encrypt OAuth client secrets",
    // CloudFormation generates a new value if any of this changes, and the stored secrets would not open.
    generateSecretString: {
      secretStringTemplate: JSON.stringify({ current: "k1" }),
      generateStringKey: "k1",
      passwordLength: 64,
      excludePunctuation: true,
    },
    removalPolicy: RemovalPolicy.RETAIN,
  });
