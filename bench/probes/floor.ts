// What any function that signs a request and sends it must load.
export { createHmac } from "node:crypto";
export { request } from "node:https";
