import { inspect } from "node:util";
import { ml_kem768 as noble } from "@noble/post-quantum/ml-kem.js";
import { forceEngine, toHex } from "@tinsel/core";
import { mlkem768 } from "@tinsel/mlkem";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { kernel } from "../src/generated/ring.ts";
import { WORK_SIZE } from "../src/ring.ts";

const BAD_INPUT = "TINSEL_ERR_MLKEM_BAD_INPUT";

onEveryEngine((engine) => {
  // One matrix in 14 needs the longer stream, so these runs take that path too.
  test("keys, ciphertexts, secrets and rejections agree with noble", () => {
    const property = fc.property(fc.nat(), fc.nat(8 * 1088 - 1), (n, bit) => {
      const theirs = noble.keygen(seededRandom(n)(64));
      const ours = mlkem768.generateKeyPair({ random: seededRandom(n) });
      expect(toHex(ours.publicKey)).toBe(toHex(theirs.publicKey));

      const expected = noble.encapsulate(theirs.publicKey, seededRandom(n + 1)(32));
      const unaligned = Buffer.concat([Buffer.of(0), theirs.publicKey]).subarray(1);
      const { ciphertext, secret } = mlkem768.encapsulate(unaligned, {
        random: seededRandom(n + 1),
      });
      expect([ciphertext, secret, ours.decapsulate(ciphertext)].map(toHex)).toEqual(
        [expected.cipherText, expected.sharedSecret, expected.sharedSecret].map(toHex),
      );

      ciphertext[bit >> 3] ^= 1 << (bit & 7);
      expect(toHex(ours.decapsulate(ciphertext))).toBe(
        toHex(noble.decapsulate(ciphertext, theirs.secretKey)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("a key is refused exactly when one of its coefficients is 3329 or more", () => {
    for (const at of [0, 381, 384, 1149]) {
      const withFirst = (value) => {
        const key = new Uint8Array(1184);
        key.set([value, value >> 8], at);
        return key;
      };
      const { ciphertext } = mlkem768.encapsulate(withFirst(3328), { random: seededRandom(1) });
      expect(toHex(ciphertext)).toBe(
        toHex(noble.encapsulate(withFirst(3328), seededRandom(1)(32)).cipherText),
      );
      for (const value of [3329, 4095])
        expect(thrownBy(() => mlkem768.encapsulate(withFirst(value))).code).toBe(BAD_INPUT);
    }
  });

  test("a pair says which engine it has", () => {
    expect(mlkem768.generateKeyPair().engine).toBe(engine === "portable" ? "portable" : "wasm");
  });
});

test("wrong lengths are refused", () => {
  const pair = mlkem768.generateKeyPair();
  for (const call of [
    () => pair.decapsulate(new Uint8Array(1087)),
    () => mlkem768.encapsulate(new Uint8Array(1185)),
    () => mlkem768.keyPairFrom(new Uint8Array(32)),
    () => mlkem768.encapsulate(pair.publicKey, { random: () => new Uint8Array(0) }),
  ]) {
    expect(thrownBy(call).code).toBe(BAD_INPUT);
  }
});

test("a pair shares no memory with its seed or public key, and shows and keeps no secret", () => {
  forceEngine("wasm");
  const seed = Buffer.from(seededRandom(1)(64));
  const pair = mlkem768.keyPairFrom(seed);
  const { ciphertext, secret } = mlkem768.encapsulate(pair.publicKey);
  forceEngine(undefined);
  const rejected = noble.decapsulate(new Uint8Array(1088), noble.keygen(seed).secretKey);
  seed.fill(0);
  pair.publicKey.fill(0);
  expect(toHex(pair.decapsulate(ciphertext))).toBe(toHex(secret));
  expect(toHex(pair.decapsulate(new Uint8Array(1088)))).toBe(toHex(rejected));
  expect(inspect(pair).match(/Uint8Array/g)).toHaveLength(1);
  expect(
    kernel()
      .heap.subarray(0, WORK_SIZE)
      .some((byte) => byte),
  ).toBe(false);
  pair[Symbol.dispose]();
  expect(thrownBy(() => pair.decapsulate(ciphertext)).code).toBe("TINSEL_ERR_DISPOSED");
});
