// Options for a handshake with one suite, using only what a build has.
import { curveByName } from "@tinsel/ecp";
import { sha256, sha384 } from "@tinsel/md";
import { generateKey, writePrivateKey } from "@tinsel/pk";
import { createCertificate } from "@tinsel/x509";

const CURVES = [
  "secp256r1",
  "secp384r1",
  "secp521r1",
  "brainpoolP256r1",
  "brainpoolP384r1",
  "brainpoolP512r1",
  "secp256k1",
  "secp224r1",
];
const KEY = new Uint8Array(16).fill(7);

export const psk = {
  client: { psk: { identity: "device", key: KEY } },
  server: { psk: () => KEY },
};

const made = new Map();
const once = (name, make) => made.get(name) ?? made.set(name, make()).get(name);
const key = (kind, role) =>
  kind === "rsa"
    ? once(kind, () => generateKey({ type: "rsa", bits: 2048 }))
    : once(kind + role, () => generateKey({ type: "ec", curve: curveByName(kind) }));

/** A server's certificate and key, and its CA's certificate, in DER. */
export function certificates(kind, caKind, hash) {
  return once(`${kind} ${caKind} ${hash.hashName}`, () => {
    const signer = key(caKind, "ca");
    const own = key(kind, "server");
    const ca = createCertificate({ subject: "CN=CA", signer, hash, ca: true });
    const keyUsage = ["digitalSignature", kind === "rsa" ? "keyEncipherment" : "keyAgreement"];
    const cert = createCertificate({
      subject: "CN=server",
      publicKey: own.publicKey,
      issuer: ca,
      signer,
      hash,
      altNames: ["server.test"],
      keyUsage,
    });
    return {
      client: { ca: ca.der, serverName: "server.test" },
      server: { cert: cert.der, key: writePrivateKey(own, { format: "der" }) },
    };
  });
}

/** The two sides' options for a suite, given a build's report. */
export function scenario(suite, { options, namespaces }) {
  const has = (name) => `MBEDTLS_${name}` in options;
  const curve = CURVES.find((name) => namespaces.ecp?.includes(name));
  const hash = has("SHA256_C") ? sha256 : sha384;
  const exchange = /^TLS_(\w+)_WITH_/.exec(suite)?.[1];
  const parts = [];
  if (exchange === undefined) {
    const kind = has("ECDSA_C") ? curve : "rsa";
    parts.push(
      has("SSL_TLS1_3_KEY_EXCHANGE_MODE_EPHEMERAL_ENABLED") ? certificates(kind, kind, hash) : psk,
    );
  }
  if (exchange?.endsWith("PSK")) parts.push(psk);
  if (exchange === "ECJPAKE")
    parts.push({ client: { ecjpake: "secret" }, server: { ecjpake: "secret" } });
  if (exchange?.endsWith("ECDSA")) parts.push(certificates(curve, curve, hash));
  if (exchange?.includes("RSA"))
    parts.push(certificates(exchange === "ECDH_RSA" ? curve : "rsa", "rsa", hash));
  const side = (name) =>
    Object.assign({ ciphersuites: [suite] }, ...parts.map((part) => part[name]));
  return { client: side("client"), server: side("server") };
}
