import { routes } from "../../infra/routes.ts";
import { ok } from "./client.ts";
import { requestLine, samples } from "./samples.ts";

/** One successful request to every route. */
export async function tour(service) {
  for (const route of routes.filter(({ handler }) => handler in samples)) {
    const me = await service.newUser({ isAdmin: true });
    const sample = await samples[route.handler](me, service);
    ok(await service.call(requestLine(route, sample), { auth: sample.auth ?? me.auth, body: sample.body }));
  }
  const me = await service.newUser();
  ok(await service.call(`GET /user/${me.username}/keys`));
  await me.ok("GET /verify/request?scope=USER_READ");
}
