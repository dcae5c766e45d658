import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { originOf } from "../../shared/http/request.ts";
import { redeemCode } from "../../shared/oauth/code.ts";
import { oauthErrors, requiredParameter } from "../../shared/oauth/errors.ts";
import { GitflicTokens, presentGitflicTokens } from "../../shared/oauth/gitflic.ts";
import { parameters } from "../../shared/oauth/parameters.ts";

export const handler = endpoint(
  {
    summary: "Trade a code of GitFlic's flavour for tokens",
    auth: anyone(),
    query: parameters("code"),
    answer: json(GitflicTokens),
    errors: oauthErrors,
  },
  async ({ query, event }) =>
    presentGitflicTokens(
      await redeemCode(
        { flavour: "gitflic", origin: originOf(event) },
        requiredParameter(query.code, "code"),
      ),
    ),
);
