// `npm run soak`: long use of the driver must leave the process's resident memory flat.
import { createPower } from "@tinsel/bignum";
import { aes, cbc, chachaPoly, createPoly1305, gcm } from "@tinsel/cipher";
import { forceEngine } from "@tinsel/core";
import { keyPairFrom } from "@tinsel/ecdh";
import { curve25519 } from "@tinsel/ecp";
import { signingKey } from "@tinsel/eddsa";
import { sha256 } from "@tinsel/md";
import { sha3_256 } from "@tinsel/sha3";
import { installFfi } from "../src/index.ts";
import { lazySymbols } from "../src/library.ts";

/** The allocators' own drift is a few MB. */
const TOLERANCE_MB = 8;
const BATCHES = 40;

if (!installFfi()) throw new Error("This check needs libcrypto 3.");
forceEngine("ffi");

const [key, nonce, text] = [32, 12, 100].map((length) => new Uint8Array(length).fill(7));
const [kept, out] = [[gcm(aes, key), chachaPoly(key)], new Uint8Array(116)];
const c = lazySymbols({ EVP_CIPHER_CTX_new: [[], "pointer"] })();

function refuse(aead) {
  try {
    aead.open(nonce, text);
  } catch (error) {
    if (!/AUTH_FAILED/.test(error.code)) throw error;
  }
}

const OPERATIONS = [
  ...kept.map((aead) => () => aead.open(nonce, aead.seal(nonce, text, key, out), key)),
  () => refuse(kept[0]),
  () => sha256(text),
  () => sha3_256(text),
];

const DROPPED = [
  () => gcm(aes, key),
  () => chachaPoly(key).start("encrypt", nonce),
  () => cbc(aes, key).decrypt(key.subarray(16), key),
  () => createPoly1305(key),
  () => sha3_256.create().clone(),
  () => keyPairFrom(curve25519, key).publicKey,
  () => signingKey(key),
  () => createPower(key),
];

/** Collects garbage, and lets the finalizers have their turn. */
async function settle() {
  if ("Bun" in globalThis) Bun.gc(true);
  else gc();
  await new Promise((resolve) => setTimeout(resolve, 1));
}

/** The resident megabytes before and after `count` steps, which follow a warm-up of half as many. */
async function residentAround(count, steps) {
  const resident = [];
  for (const batches of [BATCHES / 2, BATCHES]) {
    const samples = [];
    for (let batch = 0; batch < batches; batch++) {
      for (let i = 0; i < count / BATCHES; i++) steps[i % steps.length]();
      await settle();
      samples.push(process.memoryUsage().rss / 1e6);
    }
    resident.push(Math.min(...samples.slice(-4)));
  }
  return resident;
}

for (const [name, count, steps, leaks = false] of [
  ["operations on kept keys", 1_000_000, OPERATIONS],
  ["contexts dropped without disposal", 100_000, DROPPED],
  ["contexts leaked on purpose", 100_000, [c.EVP_CIPHER_CTX_new], true],
]) {
  const [before, after] = await residentAround(count, steps);
  const flat = after - before < TOLERANCE_MB;
  const figures = `${before.toFixed(1)} to ${after.toFixed(1)} MB`;
  console.log(`${flat === leaks ? "FAILED" : "ok"}: ${count} ${name}, ${figures}`);
  if (flat === leaks) process.exitCode = 1;
}
