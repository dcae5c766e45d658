/**
 * Stands in for the SDK's credential chain in the function bundles. Lambda always puts the role's credentials
 * in the environment, and the rest of the chain (profiles, SSO, STS) is a third of the SDK's size.
 */
export const defaultProvider = () => async () => {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = process.env;
  if (!accessKeyId || !secretAccessKey) throw new Error("The environment holds no AWS credentials.");
  return { accessKeyId, secretAccessKey, sessionToken: process.env.AWS_SESSION_TOKEN };
};
