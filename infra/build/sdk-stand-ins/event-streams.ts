// The SDK imports this on demand, for streaming operations. We call none, and bundling it pulls in node:zlib.
export {};
