import { notFound } from "../../shared/errors.ts";
import { endpoint } from "../../shared/http/endpoint.ts";
import { anyone } from "../../shared/http/guard.ts";
import { done } from "../../shared/http/shapes.ts";

export const handler = endpoint(
  { summary: "Answer for a route that does not exist", auth: anyone(), answer: done },
  async () => {
    throw notFound("route");
  },
);
