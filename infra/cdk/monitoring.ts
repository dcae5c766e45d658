import type { RestApi } from "aws-cdk-lib/aws-apigateway";
import {
  Alarm,
  Dashboard,
  GraphWidget,
  type IMetric,
  LogQueryWidget,
  MathExpression,
  TreatMissingData,
} from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import type { ITable } from "aws-cdk-lib/aws-dynamodb";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { Construct } from "constructs";

interface Watched extends Construct {
  api: RestApi;
  table: ITable;
  logGroup: ILogGroup;
}

const slowest = ({ api }: Watched) => api.metricLatency({ statistic: "p99" });

const throttles = ({ table }: Watched) =>
  new MathExpression({
    label: "Throttled",
    expression: "FILL(reads, 0) + FILL(writes, 0)",
    usingMetrics: {
      reads: table.metric("ReadThrottleEvents", { statistic: "Sum" }),
      writes: table.metric("WriteThrottleEvents", { statistic: "Sum" }),
    },
  });

export function addAlarms(service: Watched, topic: ITopic): void {
  const alarms: [id: string, description: string, metric: IMetric, threshold: number][] = [
    [
      "ServerErrors",
      "At least 1% of answers are 5xx.",
      service.api.metricServerError({ statistic: "Average" }),
      0.01,
    ],
    ["Latency", "The slowest 1% of answers take 3 seconds or more.", slowest(service), 3000],
    ["TableThrottles", "DynamoDB is throttling the table.", throttles(service), 1],
  ];
  for (const [id, alarmDescription, metric, threshold] of alarms) {
    const periods = {
      evaluationPeriods: 3,
      datapointsToAlarm: 2,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    };
    new Alarm(service, id, { alarmDescription, metric, threshold, ...periods }).addAlarmAction(
      new SnsAction(topic),
    );
  }
}

export function addDashboard(service: Watched): void {
  const { api, table, logGroup } = service;
  const graph = (title: string, left: IMetric[]) => new GraphWidget({ title, left, width: 8 });
  const byRoute = new LogQueryWidget({
    title: "By route",
    logGroupNames: [logGroup.logGroupName],
    queryLines: [
      "filter ispresent(route)",
      "stats count(*) as calls, pct(ms, 99) as p99 by route, status",
      "sort calls desc",
    ],
    width: 24,
  });
  new Dashboard(service, "Dashboard", {
    widgets: [
      [
        graph("Requests", [api.metricCount(), api.metricClientError(), api.metricServerError()]),
        graph("Latency", [api.metricLatency({ statistic: "p50" }), slowest(service)]),
        graph("Table", [
          table.metricConsumedReadCapacityUnits(),
          table.metricConsumedWriteCapacityUnits(),
          throttles(service),
        ]),
      ],
      [byRoute],
    ],
  });
}
