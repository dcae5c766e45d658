import { routes } from "../../infra/routes.ts";
import { ok } from "./client.ts";
import { requestLine, samples } from "./samples.ts";

/** One successful request to every route. */
export async function tour(service) {
  for (const route of routes.filter(({ handler }) => handler in samples)) {
    const me = await service.newUser({ isAdmin: true });
    const sample = await samples[route.handler](me, service);
    const auth = route.handler === "access-tokens/create" ? me.basic : (sample.auth ?? me.auth);
    ok(await service.call(requestLine(route, sample), { auth, body: sample.body }));
  }
}
