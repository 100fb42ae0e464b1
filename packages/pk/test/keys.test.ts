import { inspect } from "node:util";
import { runAsync, toUtf8 } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import * as pk from "@tinsel/pk";
import { seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";

const message = toUtf8("message");
const ECDSA = { scheme: "ecdsa", hash: sha256 };
const KINDS = [
  [{ type: "ec" }, ECDSA],
  [
    { type: "rsa", bits: 1024 },
    { scheme: "rsa-pss", hash: sha256 },
  ],
  [{ type: "ed25519" }, { scheme: "ed25519" }],
];
const make = (options, seed = 1) => pk.generateKey({ ...options, random: seededRandom(seed) });

test.each(KINDS)(
  "a key of %o signs only with its own scheme, and not after disposal",
  (options, algorithm) => {
    const key = make(options);
    const signature = key.sign(algorithm, message);
    for (const [, other] of KINDS.filter((kind) => kind[1] !== algorithm)) {
      expect(thrownBy(() => key.sign(other, message)).code).toBe("MBEDTLS_ERR_PK_TYPE_MISMATCH");
      expect(key.publicKey.verify(other, message, signature)).toBe(false);
    }
    const shown = inspect(key, { depth: 9, maxArrayLength: null }).replace(/\s/g, "");
    expect(shown).not.toContain(key.exportSecret().subarray(-8).join());
    key[Symbol.dispose]();
    expect(thrownBy(() => key.sign(algorithm, message)).code).toBe("TINSEL_ERR_DISPOSED");
    expect(thrownBy(() => pk.writePrivateKey(key)).code).toBe("TINSEL_ERR_DISPOSED");
    expect(key.publicKey.verify(algorithm, message, signature)).toBe(true);
  },
);

test("public keys are the same only if every number is", () => {
  const keys = [
    ...KINDS.map(([options]) => make(options)),
    make({}, 2),
    make({ curve: "x25519" }),
  ].map((key) => key.publicKey);
  keys.push(pk.importPublicKey({ ...keys[1], e: Uint8Array.of(3) }));
  for (const a of keys) {
    for (const b of keys) expect(pk.samePublicKey(a, pk.importPublicKey(b))).toBe(a === b);
  }
});

test("ECDSA pauses under a budget and gives the same signature", async () => {
  const key = make({});
  let pauses = 0;
  const pause = async () => pauses++;
  const signature = await runAsync(key.signTask(ECDSA, message, { maxOps: 200 }), pause);
  expect(signature).toEqual(key.sign(ECDSA, message));
  expect(
    await runAsync(key.publicKey.verifyTask(ECDSA, message, signature, { maxOps: 200 }), pause),
  ).toBe(true);
  expect(pauses).toBeGreaterThan(4);
});

test("an external signer is given the digest, and a wrong answer is caught", async () => {
  const [key, other] = [make({}), make({}, 2)];
  const remote = (signer) =>
    pk.externalKey({
      publicKey: key.publicKey,
      signHash: async (...args) => signer.signHash(...args),
    });
  expect(await remote(key).sign(ECDSA, message)).toEqual(key.sign(ECDSA, message));
  await expect(remote(other).sign(ECDSA, message)).rejects.toThrow(/does not fit the public key/);
  expect(thrownBy(() => pk.writePrivateKey(remote(key))).message).toMatch(/held in memory/);
});

test.each([{ type: "dsa" }, { curve: "P-255" }, { bits: 256 }, { type: "rsa", curve: "P-256" }])(
  "generating %o is refused",
  (options) => {
    expect(thrownBy(() => pk.generateKey(options)).code).toMatch(/^MBEDTLS_ERR_PK_/);
  },
);

test("the async form makes the same RSA key, and lets other work run meanwhile", async () => {
  const options = { type: "rsa", bits: 1024 };
  const key = pk.generateKeyAsync({ ...options, random: seededRandom(1) });
  expect(await Promise.race([key, new Promise((done) => setImmediate(done))])).toBeUndefined();
  expect((await key).publicKey.n).toEqual(make(options).publicKey.n);
});
