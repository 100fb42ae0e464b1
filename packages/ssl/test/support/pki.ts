import { generateKey, writePrivateKey } from "@tinsel/pk";
import { createCertificate, toPem } from "@tinsel/x509";

const made = new Map();

function once(name, make) {
  if (!made.has(name)) made.set(name, make());
  return made.get(name);
}

function keyOf(kind) {
  if (kind === "rsa") return once("rsa key", () => generateKey({ type: "rsa", bits: 2048 }));
  return generateKey(kind === "ed25519" ? { type: kind } : { type: "ec", curve: kind });
}

const withPem = (cert, key) => ({ cert, key, certPem: toPem(cert), keyPem: writePrivateKey(key) });

/** A root, by name. One named "rsa" has an RSA key. */
export function authority(name = "root") {
  return once(`ca ${name}`, () => {
    const key = keyOf(name === "rsa" ? "rsa" : "secp256r1");
    return withPem(
      createCertificate({ subject: `CN=Test CA ${name}`, signer: key, ca: true }),
      key,
    );
  });
}

/** A new certificate for localhost. `kind` is "rsa", "ed25519" or a curve. */
export function issue(kind, { ca = "root", ...options } = {}) {
  const key = keyOf(kind);
  const issuer = authority(ca);
  const keyUsage = { rsa: ["keyEncipherment"], ed25519: [] }[kind] ?? ["keyAgreement"];
  const cert = createCertificate({
    subject: `CN=${kind}`,
    altNames: ["localhost", "127.0.0.1"],
    keyUsage: ["digitalSignature", ...keyUsage],
    publicKey: key.publicKey,
    issuer: issuer.cert,
    signer: issuer.key,
    ...options,
  });
  return withPem(cert, key);
}

/** The same, made once. */
export const leaf = (kind = "secp256r1", ca = "root") =>
  once(`${kind} ${ca}`, () => issue(kind, { ca }));

export const identity = (...which) => ({ cert: leaf(...which).cert, key: leaf(...which).key });
export const trusting = () => ({ ca: authority().cert, serverName: "localhost" });

export const PSK = { identity: "device-1", key: Uint8Array.from({ length: 16 }, (_, i) => i + 1) };
export const findPsk = (name) => (name === PSK.identity ? PSK.key : undefined);
