import { hasBasic } from "../http/authorization.ts";
import type { ErrorStyle } from "../http/problem.ts";
import { seeOther } from "../pages/layout.ts";
import { errorPage, errorPages } from "../pages/outcome.ts";
import { ReportableError } from "./authorization-request.ts";
import { isLoopback } from "./callback.ts";
import { oauthErrors } from "./errors.ts";

/**
 * Anyone can register a callback, so redirecting before the user has signed in would make this an open
 * redirector (RFC 9700 §4.11.2). The user gets a link instead. A loopback callback is their own machine.
 */
export const authorizationErrors: ErrorStyle = {
  ...errorPages,
  or: oauthErrors,
  render(error, event) {
    if (event.httpMethod === "POST" && hasBasic(event)) return oauthErrors.render(error, event);
    if (!(error instanceof ReportableError)) return errorPages.render(error, event);
    return isLoopback(error.returnTo)
      ? seeOther(error.returnTo)
      : errorPage(400, error.message, error.returnTo);
  },
};
