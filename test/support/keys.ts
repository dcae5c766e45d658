import { generateKeyPairSync, randomBytes } from "node:crypto";

export const wire = (...parts) =>
  Buffer.concat(
    parts.flatMap((part) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(Buffer.byteLength(part));
      return [length, Buffer.from(part)];
    }),
  );

export const keyLine = (type, ...parts) => `${type} ${wire(type, ...parts).toString("base64")}`;

export const newKey = () => keyLine("ssh-ed25519", randomBytes(32));

const jwk = (type, options) => generateKeyPairSync(type, options).publicKey.export({ format: "jwk" });
const bytes = (base64url) => Buffer.from(base64url, "base64url");

export function ecdsaPoint(namedCurve = "P-256") {
  const { x, y } = jwk("ec", { namedCurve });
  return Buffer.concat([Buffer.of(4), bytes(x), bytes(y)]);
}

export function rsaNumbers(modulusLength) {
  const { e, n } = jwk("rsa", { modulusLength });
  return [bytes(e), Buffer.concat([Buffer.of(0), bytes(n)])];
}
