import { readFileSync } from "node:fs";
import { forceEngine, removeDriver, setPlatform } from "@tinsel/core";
import { generateKey, parsePrivateKey } from "@tinsel/pk";
import { cryptoFree } from "@tinsel/psa-core";
import { needShared } from "@tinsel/workspace/testing";
import { createCertificate } from "@tinsel/x509";

export * from "@tinsel/workspace/testing";

const read = (path) => new Uint8Array(readFileSync(path));
export const shared = (context, path) => read(needShared(context, `esp-idf/${path}`));
const sample = (name) => read(new URL(`samples/${name}`, import.meta.url));
export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const counting = (length, from = 0) => Uint8Array.from({ length }, (_, i) => from + i);

/** An RSA-2048 key that is public, and for tests only. */
export const rsaKey = () => parsePrivateKey(sample("test-key.pem"));

/** A certificate with its key. Without `parent` it signs itself. */
export function issue(name, parent?, { key = generateKey(), ...options } = {}) {
  const certificate = createCertificate({
    subject: { CN: name },
    publicKey: key.publicKey,
    signer: parent?.key ?? key,
    issuer: parent?.certificate,
    ...options,
  });
  return { certificate, key };
}

/** Everything in an NVS partition, as plain data. */
export function dump(nvs) {
  const rows = nvs
    .namespaces()
    .flatMap((namespace) =>
      nvs.keys(namespace).map((key) => [`${namespace}/${key}`, shown(nvs.get(namespace, key))]),
    );
  return Object.fromEntries(rows);
}

export const shown = ({ type, value }) => `${type} ${type === "blob" ? hex(value) : value}`;

export function uninstall() {
  cryptoFree();
  forceEngine(undefined);
  removeDriver("esp32");
  setPlatform({});
}

/** Connects a client and a server in memory, and gives the server's connection. */
export function handshake(client, server) {
  const queue = [];
  const events = (to) => ({
    transmit: (bytes) => queue.push([to, bytes]),
    failed: (error) => failures.push(error),
  });
  const failures = [];
  const sides = [server.accept(events(1)), client.connect(events(0))];
  for (const [to, bytes] of queue) sides[to].receive(bytes);
  if (failures.length) throw failures[0];
  return sides[0];
}
