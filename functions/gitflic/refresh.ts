import { json } from "../../shared/http/answer.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { originOf } from "../../shared/http/request.ts";
import { oauthErrors, requiredParameter } from "../../shared/oauth/errors.ts";
import { GitflicTokens, presentGitflicTokens } from "../../shared/oauth/gitflic.ts";
import { parameters } from "../../shared/oauth/parameters.ts";
import { redeemRefreshToken } from "../../shared/oauth/refresh.ts";

export const handler = endpoint(
  {
    summary: "Refresh tokens of GitFlic's flavour",
    auth: anyone(),
    body: parameters("refreshToken"),
    answer: json(GitflicTokens),
    errors: oauthErrors,
  },
  async ({ body, event }) => {
    const refreshToken = requiredParameter(body.refreshToken, "refreshToken");
    return presentGitflicTokens(
      await redeemRefreshToken({ flavour: "gitflic", origin: originOf(event) }, refreshToken),
    );
  },
);
