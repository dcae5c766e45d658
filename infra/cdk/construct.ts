import { LambdaIntegration, type RestApi } from "aws-cdk-lib/aws-apigateway";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { Secret } from "aws-cdk-lib/aws-secretsmanager";
import { Construct } from "constructs";
import { gatewayRoutes } from "../routes.ts";
import { createEndpointFunction, type SharedResources } from "./endpoint-function.ts";
import type { ForgeAccountsProps } from "./props.ts";
import { createRestApi } from "./rest-api.ts";
import { createKeyring, createTable } from "./storage.ts";

/** The whole service: a REST API, a function for each endpoint, the table and the encryption key. */
export class ForgeAccounts extends Construct {
  readonly api: RestApi;
  readonly table: Table;
  readonly keyring: Secret;
  /** Every function writes here, one JSON line a request. */
  readonly logGroup: LogGroup;
  /** By handler name, such as `ssh-keys/add`. */
  readonly functions: Record<string, LambdaFunction> = {};

  constructor(scope: Construct, id: string, props: ForgeAccountsProps = {}) {
    super(scope, id);
    const retention = props.logRetention ?? RetentionDays.THREE_MONTHS;
    this.table = createTable(this);
    this.keyring = createKeyring(this);
    this.logGroup = new LogGroup(this, "Logs", { retention });
    this.api = createRestApi(this);

    const shared: SharedResources = {
      table: this.table,
      keyring: this.keyring,
      logGroup: this.logGroup,
      memorySize: props.memorySize ?? 1024,
      environment: {},
    };
    for (const route of gatewayRoutes()) {
      const lambda = this.functions[route.handler] ?? createEndpointFunction(this, route, shared);
      this.functions[route.handler] = lambda;
      const integration = new LambdaIntegration(lambda, { allowTestInvoke: false });
      this.api.root.resourceForPath(route.path).addMethod(route.method, integration);
    }
  }
}
