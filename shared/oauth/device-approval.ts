import { forbidden } from "../errors.ts";
import { networkOf } from "../guessing/address.ts";
import { limitGuesses } from "../guessing/limit.ts";
import type { Reply } from "../http/answer.ts";
import type { Origin } from "../http/request.ts";
import { outcomePage } from "../pages/outcome.ts";
import type { Prompt } from "../pages/prompt.ts";
import { type DeviceRequest, findDeviceRequest, moveDeviceRequest } from "../store/devices.ts";
import { transact } from "../store/write.ts";
import { hasExpired } from "../time.ts";
import { hashSecret } from "../tokens/secret.ts";
import { findClient } from "./client.ts";
import type { Decision } from "./consent.ts";
import { tidyUserCode } from "./device.ts";
import { recordConsent } from "./grants.ts";

export interface DevicePrompt extends Prompt {
  request: DeviceRequest;
}

const unknownCode = () => forbidden("That code is wrong, has expired or was already used.");

/** A user code is short, so each address gets only a few wrong tries (RFC 8628 §5.1). */
export async function findDevicePrompt(typed: string, { address }: Origin): Promise<DevicePrompt> {
  const userCode = tidyUserCode(typed);
  const prompt = await limitGuesses(`user-code ${networkOf(address)}`, address, async () => {
    const request = await findDeviceRequest(hashSecret(userCode));
    if (request?.status !== "pending" || hasExpired(request.expiresAt)) return undefined;
    const client = await findClient(request.clientId);
    const form = { path: "/oauth/device", values: { user_code: userCode } };
    return client && { ...client, request, scopes: request.scopes, userCode, form };
  });
  if (!prompt) throw unknownCode();
  return prompt;
}

export async function answerDevice(
  prompt: DevicePrompt,
  { allowed, acting, spend }: Decision,
): Promise<Reply> {
  const { request, application } = prompt;
  if (allowed) {
    await recordConsent(acting, prompt, (grant) => ({
      value: undefined,
      writes: [spend, moveDeviceRequest(request, { status: "approved", grant }, unknownCode)],
    }));
  } else {
    await transact([spend, moveDeviceRequest(request, { status: "denied" }, unknownCode)]);
  }
  return outcomePage(application, allowed, "You can close this page and go back to your device.");
}
