import { Aws, Token } from "aws-cdk-lib";
import { LambdaIntegration, type RestApi } from "aws-cdk-lib/aws-apigateway";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { Secret } from "aws-cdk-lib/aws-secretsmanager";
import { Construct } from "constructs";
import { checkCallbackHost, checkIssuer } from "../oauth-options.ts";
import { BASE_PATH, gatewayRoutes } from "../routes.ts";
import { createEndpointFunction, type SharedResources } from "./endpoint-function.ts";
import type { ForgeAccountsProps } from "./props.ts";
import { createRestApi } from "./rest-api.ts";
import { createKeyring, createTable } from "./storage.ts";

/** The whole service: a REST API, a function for each endpoint, the table and the encryption key. */
export class ForgeAccounts extends Construct {
  readonly api: RestApi;
  /** The public base URL, without a trailing slash. */
  readonly issuer: string;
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
    // Not api.url: that refers to the stage, which depends on the functions that need the issuer.
    const stageUrl = `https://${this.api.restApiId}.execute-api.${Aws.REGION}.${Aws.URL_SUFFIX}/${BASE_PATH}`;
    const checked = (text: string, check: (text: string) => string) =>
      Token.isUnresolved(text) ? text : check(text);
    this.issuer = checked(props.issuer ?? stageUrl, checkIssuer);
    const callbackHosts = (props.gitflicCallbackHosts ?? []).map((host) => checked(host, checkCallbackHost));
    const gitflic = callbackHosts.length > 0;

    const shared: SharedResources = {
      table: this.table,
      keyring: this.keyring,
      logGroup: this.logGroup,
      memorySize: props.memorySize ?? 1024,
      environment: {
        ISSUER: this.issuer,
        ...(gitflic && { GITFLIC_CALLBACK_HOSTS: callbackHosts.join(",") }),
      },
    };
    for (const route of gatewayRoutes({ gitflic })) {
      const lambda = this.functions[route.handler] ?? createEndpointFunction(this, route, shared);
      this.functions[route.handler] = lambda;
      // One function answers every preflight, and one permission is enough for it.
      const permission =
        route.method === "OPTIONS" ? { scopePermissionToMethod: false } : { allowTestInvoke: false };
      const integration = new LambdaIntegration(lambda, permission);
      this.api.root.resourceForPath(route.path).addMethod(route.method, integration);
    }
  }
}
