import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { parameters } from "../../shared/oauth/parameters.ts";
import { browserOf } from "../../shared/pages/browser.ts";
import { devicePage } from "../../shared/pages/device.ts";
import { pages } from "../../shared/pages/layout.ts";
import { errorPages } from "../../shared/pages/outcome.ts";

export const handler = endpoint(
  {
    summary: "The page for a device's code",
    auth: anyone(),
    query: parameters("user_code"),
    answer: pages(),
    errors: errorPages,
  },
  async ({ query, event }) => devicePage(browserOf(event), query.user_code),
);
