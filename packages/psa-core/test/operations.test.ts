import { createCipheriv, createHash, hkdfSync, pbkdf2Sync } from "node:crypto";
import { inspect } from "node:util";
import { concat, EMPTY, TinselError, toHex, uintToBytes } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { onEveryEngine } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test } from "vitest";
import {
  CRYPTS,
  ECDSA,
  HMAC,
  MAC_KEY,
  MESSAGE,
  nodeHmac,
  P256,
  RAW,
  SIGNS,
  statusOf,
} from "./support.ts";

beforeEach(() => psa.cryptoInit());
afterEach(psa.cryptoFree);

const bytes = (minLength, maxLength = minLength) => fc.uint8Array({ minLength, maxLength });
const parts = fc.array(bytes(0, 70), { maxLength: 5 });
const holds = (...args) => fc.assert(fc.property(...args), { numRuns: 15 });
const aesKey = (secret, algorithm) =>
  psa.importKey({ type: psa.KEY_TYPE_AES, usage: CRYPTS, algorithm }, secret);
const deriveKey = (secret, algorithm, usage = psa.KEY_USAGE_DERIVE) =>
  psa.importKey({ type: psa.KEY_TYPE_DERIVE, usage, algorithm }, secret);

onEveryEngine(() => {
  test("hashes and MACs in parts agree with node:crypto", () => {
    holds(bytes(1, 100), parts, (secret, pieces) => {
      const [hash, mac] = [
        psa.hashSetup(psa.ALG_SHA_512),
        psa.macSignSetup(psa.importKey(MAC_KEY, secret), HMAC),
      ];
      for (const piece of pieces) for (const operation of [hash, mac]) operation.update(piece);
      expect(toHex(hash.finish())).toBe(
        createHash("sha512")
          .update(concat(...pieces))
          .digest("hex"),
      );
      expect(mac.signFinish()).toEqual(nodeHmac(secret, concat(...pieces)));
    });
  });

  test("CBC and GCM, at once and in parts, agree with node:crypto", () => {
    holds(bytes(16), parts, (secret, pieces) => {
      const text = concat(...pieces);
      const cbcKey = aesKey(secret, psa.ALG_CBC_PKCS7);
      const cbc = psa.cipherEncryptSetup(cbcKey, psa.ALG_CBC_PKCS7);
      const iv = cbc.generateIv();
      const theirs = createCipheriv("aes-128-cbc", secret, iv);
      const ciphertext = concat(theirs.update(text), theirs.final());
      expect(concat(...pieces.map((piece) => cbc.update(piece)), cbc.finish())).toEqual(ciphertext);
      expect(psa.cipherDecrypt(cbcKey, psa.ALG_CBC_PKCS7, concat(iv, ciphertext))).toEqual(text);

      const gcmKey = aesKey(secret, psa.ALG_GCM);
      const gcm = psa.aeadEncryptSetup(gcmKey, psa.ALG_GCM);
      const nonce = gcm.generateNonce();
      gcm.updateAd(MESSAGE);
      const node = createCipheriv("aes-128-gcm", secret, nonce).setAAD(MESSAGE);
      const sealed = concat(node.update(text), node.final(), node.getAuthTag());
      // A one-shot call in the middle of an operation shares its key schedule.
      expect(psa.aeadDecrypt(gcmKey, psa.ALG_GCM, nonce, MESSAGE, sealed)).toEqual(text);
      expect(concat(...pieces.map((piece) => gcm.update(piece)), gcm.finish().tag)).toEqual(sealed);
    });
  });

  test("derivations read in pieces agree with node:crypto", () => {
    holds(
      bytes(1, 80),
      bytes(1, 20),
      fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1, maxLength: 4 }),
      (secret, salt, lengths) => {
        const total = lengths.reduce((sum, length) => sum + length);
        const output = (operation) =>
          toHex(concat(...lengths.map((length) => operation.outputBytes(length))));
        const hkdf = psa.keyDerivationSetup(psa.ALG_HKDF(psa.ALG_SHA_256));
        hkdf.inputBytes(psa.KEY_DERIVATION_INPUT_SALT, salt);
        hkdf.inputBytes(psa.KEY_DERIVATION_INPUT_SECRET, secret);
        hkdf.inputBytes(psa.KEY_DERIVATION_INPUT_INFO, MESSAGE);
        expect(output(hkdf)).toBe(
          toHex(new Uint8Array(hkdfSync("sha256", secret, salt, MESSAGE, total))),
        );
        const pbkdf2 = psa.keyDerivationSetup(psa.ALG_PBKDF2_HMAC(psa.ALG_SHA_256));
        pbkdf2.inputInteger(psa.KEY_DERIVATION_INPUT_COST, 3);
        for (const piece of [salt, MESSAGE])
          pbkdf2.inputBytes(psa.KEY_DERIVATION_INPUT_SALT, piece);
        pbkdf2.inputBytes(psa.KEY_DERIVATION_INPUT_PASSWORD, secret);
        expect(output(pbkdf2)).toBe(
          toHex(pbkdf2Sync(secret, concat(salt, MESSAGE), 3, total, "sha256")),
        );
      },
    );
  });
});

test("after an error only abort works, and abort always does", () => {
  const operation = psa.hashSetup(psa.ALG_SHA_256);
  expect(statusOf(() => operation.update("text"))).toBe("INVALID_ARGUMENT");
  expect(statusOf(operation.finish)).toBe("BAD_STATE");
  operation.abort();
  operation[Symbol.dispose]();
  expect(operation.active).toBe(false);
});

test("a key that may only verify a derivation gives none of its output", () => {
  const algorithm = psa.ALG_HKDF_EXTRACT(psa.ALG_SHA_256);
  const key = deriveKey(MESSAGE, algorithm, psa.KEY_USAGE_VERIFY_DERIVATION);
  const started = () => {
    const operation = psa.keyDerivationSetup(algorithm);
    operation.inputBytes(psa.KEY_DERIVATION_INPUT_SALT, MESSAGE);
    operation.inputKey(psa.KEY_DERIVATION_INPUT_SECRET, key);
    return operation;
  };
  const expected = nodeHmac(MESSAGE, MESSAGE);
  started().verifyBytes(expected);
  started().verifyKey(
    psa.importKey(
      { type: psa.KEY_TYPE_PASSWORD_HASH, usage: psa.KEY_USAGE_VERIFY_DERIVATION, algorithm },
      expected,
    ),
  );
  expect(statusOf(() => started().verifyBytes(new Uint8Array(32)))).toBe("INVALID_SIGNATURE");
  expect(statusOf(() => started().outputBytes(1))).toBe("NOT_PERMITTED");
  expect(statusOf(() => started().outputKey({ ...RAW, bits: 8 }))).toBe("NOT_PERMITTED");
});

test("a key shares no memory with its input or its exports", () => {
  const input = Buffer.from(MESSAGE);
  const key = psa.importKey(RAW, input);
  input.fill(0);
  psa.exportKey(key).fill(0);
  psa.getKeyAttributes(key).usage = 0;
  expect(psa.exportKey(key)).toEqual(MESSAGE);
  const pair = psa.generateKey({ type: P256, bits: 256 });
  psa.exportPublicKey(pair).fill(0);
  expect(psa.exportPublicKey(pair)[0]).toBe(4);
});

test("a misspelt attribute and an id out of range are refused", () => {
  for (const attributes of [
    { alg: HMAC },
    { id: 0x7fffffff, lifetime: 0 },
    { id: -1 },
    { id: 1.5 },
    { id: psa.KEY_ID_VENDOR_MIN },
  ]) {
    expect(statusOf(() => psa.importKey({ ...RAW, ...attributes }, MESSAGE))).toBe(
      "INVALID_ARGUMENT",
    );
  }
});

test("volatile ids stay apart, and a destroyed one names no later key", () => {
  const live = new Map();
  const dead = [];
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 0, max: 2 }), (n, choice) => {
      const victim = choice === 0 && [...live.keys()][n % live.size];
      if (!victim) return void live.set(psa.importKey(RAW, uintToBytes(n, 4)), n);
      psa.destroyKey(victim);
      live.delete(victim);
      dead.push(victim);
    }),
    { numRuns: 1500 },
  );
  expect(
    [...live].filter(([key, n]) => toHex(psa.exportKey(key)) !== toHex(uintToBytes(n, 4))),
  ).toEqual([]);
  expect(new Set(dead.map((key) => statusOf(() => psa.exportKey(key))))).toEqual(
    new Set(["INVALID_HANDLE"]),
  );
});

test("printing an operation shows no secret", () => {
  const operation = psa.macSignSetup(psa.importKey(MAC_KEY, new Uint8Array(32).fill(171)), HMAC);
  expect(inspect(operation, { depth: 9, showHidden: true })).not.toContain("171");
});

test("any arguments give a result or a PSA status", () => {
  const keys = [
    aesKey(new Uint8Array(16), psa.ALG_GCM),
    psa.importKey(MAC_KEY, MESSAGE),
    psa.generateKey({ type: P256, bits: 256, usage: SIGNS, algorithm: ECDSA }),
  ];
  const odd = [
    undefined,
    null,
    -1,
    0.5,
    Number.NaN,
    2 ** 40,
    1n << 70n,
    "text",
    {},
    [],
    EMPTY,
    new Uint8Array(12),
    RAW,
  ];
  const value = fc.constantFrom(...keys, ...odd, psa.ALG_GCM, psa.ALG_SHA_256, HMAC, ECDSA);
  const calls = Object.keys(psa).filter((name) =>
    /^(aead|asym|cipher|copy|export|gen|get|hash|import|keyDer|mac|open|pake|purge|raw|sign|verify)(?!.*Async)/.test(
      name,
    ),
  );
  const { ...api } = psa;
  fc.assert(
    fc.property(fc.constantFrom(...calls), fc.array(value, { maxLength: 5 }), (call, args) => {
      try {
        api[call](...args);
      } catch (error) {
        expect(error).toBeInstanceOf(TinselError);
        expect(error.code).toMatch(/^PSA_ERROR_(?!GENERIC|HARDWARE)/);
      }
    }),
    { numRuns: 3000 },
  );
});

test.each(["abort", Symbol.dispose])(
  "ending an interruptible signature resets its count (%#)",
  (end) => {
    const key = psa.generateKey({
      type: P256,
      bits: 256,
      usage: psa.KEY_USAGE_SIGN_HASH,
      algorithm: ECDSA,
    });
    const signing = psa.signHashStart(key, ECDSA, new Uint8Array(32));
    signing.complete();
    expect(signing.getNumOps()).toBeGreaterThan(0);
    signing[end]();
    expect(signing.getNumOps()).toBe(0);
  },
);
