import { gcm as nobleGcm } from "@noble/ciphers/aes.js";
import { aes, cbc, ccm, cfb, cmac, ctr, gcm, kwp, ofb, portableAes, xts } from "@tinsel/cipher";
import { installDriver, removeDriver } from "@tinsel/core";
import { afterEach, beforeEach, expect, test } from "vitest";
import { seededRandom, thrownBy, zeros } from "./helpers.ts";

const random = seededRandom(11);
const [key, nonce, iv, text] = [random(32), random(12), random(16), random(96)];

beforeEach(() => removeDriver("ffi"));
afterEach(() => removeDriver("chip"));

/** A peripheral that has nothing but the block operation. */
class Chip {
  static calls = 0;
  static open = 0;
  engine = "chip";
  #inner;
  constructor(secret) {
    this.#inner = portableAes(secret);
    Chip.open++;
  }
  encrypt(blocks) {
    Chip.calls++;
    this.#inner.encrypt(blocks);
  }
  decrypt(blocks) {
    Chip.calls++;
    this.#inner.decrypt(blocks);
  }
  dispose() {
    Chip.open--;
  }
}

test.each([
  ["GCM", () => gcm(aes, key), (it) => it.seal(nonce, text)],
  ["CCM", () => ccm(aes, key), (it) => it.seal(nonce, text)],
  ["CBC", () => cbc(aes, key), (it) => it.decrypt(iv, text)],
  ["CFB", () => cfb(aes, key), (it) => it.decrypt(iv, text)],
  ["OFB", () => ofb(aes, key), (it) => it.encrypt(iv, text)],
  ["CTR", () => ctr(aes, key), (it) => it.encrypt(iv, text)],
  ["XTS", () => xts(aes, key), (it) => it.decrypt(iv, text)],
  ["KWP", () => kwp(aes, key), (it) => it.wrap(text)],
])("%s runs on a driver that has only the block operation", (_, create, use) => {
  const expected = use(create());
  installDriver({ name: "chip", blockCipher: (_, secret) => new Chip(secret) });
  Chip.calls = 0;
  const made = create();
  expect([made.engine, use(made)]).toEqual(["chip", expected]);
  expect(Chip.calls).toBeGreaterThan(0);
  made[Symbol.dispose]();
  expect(Chip.open).toBe(0);
});

test("a driver that only encrypts serves the modes that only encrypt", () => {
  const expected = cmac(aes, key, text);
  installDriver({
    name: "chip",
    blockCipher: (_, secret) => ({ ...portableAes(secret), decrypt: undefined }),
  });
  expect(cmac(aes, key, text)).toEqual(expected);
  expect(thrownBy(() => cbc(aes, key).decrypt(iv, text)).code).toBe(
    "MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE",
  );
});

test("a driver may supply a whole mode, and decline a key or a message", () => {
  const taken = [];
  const engine = (secret) => ({
    engine: "chip",
    pass(encrypt, nonce, aad, data, tag) {
      if (!encrypt || nonce.length !== 12) return undefined;
      const sealed = nobleGcm(secret, nonce, aad).encrypt(data);
      data.set(sealed.subarray(0, -16));
      tag.set(sealed.subarray(-16));
      taken.push(data.length);
      return true;
    },
    dispose: () => secret.fill(0),
  });
  installDriver({
    name: "chip",
    aead: ({ mode }, secret) => (mode === "GCM" ? engine(secret.slice()) : undefined),
  });
  const aead = gcm(aes, key);
  expect([aead.engine, ccm(aes, key).engine]).toEqual(["chip", "wasm"]);
  expect(aead.open(nonce, aead.seal(nonce, text))).toEqual(text);
  expect(aead.seal(iv, text)).toEqual(nobleGcm(key, iv).encrypt(text));
  expect(taken).toEqual([96]);
});

test("a driver that breaks down while decrypting releases nothing", () => {
  const pass = (_, _nonce, _aad, data) => {
    data.fill(0x41);
    throw new Error("The peripheral timed out.");
  };
  installDriver({ name: "chip", aead: () => ({ engine: "chip", pass, dispose: () => undefined }) });
  const out = zeros(80);
  expect(() => gcm(aes, key).open(nonce, text, undefined, out)).toThrow("timed out");
  expect(out).toEqual(zeros(80));
});
