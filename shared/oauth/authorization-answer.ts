import type { Acting } from "../accounts/user.ts";
import { password } from "../auth/password.ts";
import { forbidden } from "../errors.ts";
import type { Reply } from "../http/answer.ts";
import { type HttpEvent, header } from "../http/request.ts";
import { done } from "../http/shapes.ts";
import { seeOther } from "../pages/layout.ts";
import { outcomePage } from "../pages/outcome.ts";
import { transact, type Write } from "../store/write.ts";
import { type AuthorizationRequest, responseUrl } from "./authorization-request.ts";
import { withParameters } from "./callback.ts";
import { newCode } from "./code.ts";
import type { Decision } from "./consent.ts";
import { deliverCode, ownLandingPage } from "./gitflic.ts";
import { recordConsent } from "./grants.ts";

const issueCode = (request: AuthorizationRequest, acting: Acting, more: Write[] = []) =>
  recordConsent(acting, request, (grant) => {
    const { scopes, flavour, callback, challenge, given } = request;
    const callbackWasGiven = flavour === "standard" && given.redirect_uri !== undefined;
    const { value, write } = newCode({ grant, scopes, flavour, callback, callbackWasGiven, challenge });
    return { value, writes: [write, ...more] };
  });

const DENIED = { error: "access_denied", error_description: "The user said no." };

export async function answerAuthorization(
  request: AuthorizationRequest,
  { allowed, acting, spend }: Decision,
): Promise<Reply> {
  if (!allowed) await transact([spend]);
  const code = allowed ? await issueCode(request, acting, [spend]) : undefined;
  if (request.flavour === "standard") return seeOther(responseUrl(request, code ? { code } : DENIED));

  const { application, callback, given } = request;
  if (code) await deliverCode(callback, code, given.state);
  const landing = ownLandingPage(application, given.redirect_url);
  if (!landing) return outcomePage(application, allowed, "You can close this page.");
  return seeOther(code ? landing : withParameters(landing, { ...DENIED, state: given.state }));
}

/** GitFlic's way for a script: the password in Basic is the consent, and there is no page. */
export async function authorizeWithPassword(request: AuthorizationRequest, event: HttpEvent): Promise<Reply> {
  // A browser may add a remembered password by itself, to a request that another site made it send.
  const fromBrowser = header(event, "origin") ?? header(event, "sec-fetch-site");
  if (request.flavour !== "gitflic" || fromBrowser) {
    throw forbidden("Basic authentication works here only in GitFlic's flavour, and not from a browser.");
  }
  const code = await issueCode(request, await password().identify(event));
  await deliverCode(request.callback, code, request.given.state);
  return done.render();
}
