import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { identifyClient, oauthClient } from "../../shared/oauth/client.ts";
import { DeviceAuthorization, startDeviceFlow } from "../../shared/oauth/device.ts";
import { oauthErrors } from "../../shared/oauth/errors.ts";
import { parameters, requestedScopes } from "../../shared/oauth/parameters.ts";

export const handler = endpoint(
  {
    summary: "Start the device flow",
    auth: oauthClient({ cors: true }),
    body: parameters("client_id", "client_secret", "scope"),
    answer: json(DeviceAuthorization),
    errors: oauthErrors,
  },
  async ({ caller, body }) =>
    startDeviceFlow(await identifyClient(caller, body), requestedScopes(body.scope)),
);
