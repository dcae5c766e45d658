import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { originOf } from "../../shared/http/request.ts";
import { askUser, CONSENT_FIELDS } from "../../shared/oauth/consent.ts";
import { answerDevice, findDevicePrompt } from "../../shared/oauth/device-approval.ts";
import { parameters } from "../../shared/oauth/parameters.ts";
import { checkedBrowser } from "../../shared/pages/browser.ts";
import { devicePage } from "../../shared/pages/device.ts";
import { isCorrectable } from "../../shared/pages/form.ts";
import { pages } from "../../shared/pages/layout.ts";
import { errorPages } from "../../shared/pages/outcome.ts";

export const handler = endpoint(
  {
    summary: "Enter a device's code, sign in, then allow or deny",
    auth: anyone(),
    body: parameters("user_code", ...CONSENT_FIELDS),
    answer: pages(),
    mayFail: ["forbidden"],
    errors: errorPages,
  },
  async ({ body, event }) => {
    const browser = checkedBrowser(event, body.csrf);
    return findDevicePrompt(body.user_code ?? "", originOf(event)).then(
      (prompt) => askUser(prompt, body, event, (decision) => answerDevice(prompt, decision)),
      (error: unknown) =>
        isCorrectable(error) ? devicePage(browser, body.user_code, error) : Promise.reject(error),
    );
  },
);
