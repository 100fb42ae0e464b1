import { gcm as nobleGcm } from "@noble/ciphers/aes.js";
import { chacha20poly1305, chacha20 as nobleChaCha } from "@noble/ciphers/chacha.js";
import {
  aes,
  ccm,
  ccmStar,
  ccmStarNoTag,
  chacha20,
  chachaPoly,
  cmacPrf128,
  gcm,
  hasDesParity,
  isWeakDesKey,
  poly1305,
  selfTest,
  withDesParity,
  xts,
} from "@tinsel/cipher";
import { concat, EMPTY, fromHex, toHex } from "@tinsel/core";
import { expect, test } from "vitest";
import { cut, forCases, onEveryEngine, seededRandom, thrownBy, zeros } from "./helpers.ts";

const toBig = (bytes) => BigInt(`0x0${toHex(bytes)}`);
const toBlock = (value) => fromHex(value.toString(16).padStart(32, "0"));
const littleEndian = (bytes) => toBig(bytes.toReversed());

/** RFC 8439, section 2.5, as written. */
function slowPoly1305(key, data) {
  const r = littleEndian(key.subarray(0, 16)) & 0x0ffffffc0ffffffc0ffffffc0fffffffn;
  let sum = 0n;
  for (let at = 0; at < data.length; at += 16) {
    sum = ((sum + littleEndian(concat(data.subarray(at, at + 16), [1]))) * r) % (2n ** 130n - 5n);
  }
  return toBlock(BigInt.asUintN(128, sum + littleEndian(key.subarray(16)))).reverse();
}

/** Multiplication in GCM's field (SP 800-38D, algorithm 1). */
function multiply(x, y) {
  let product = 0n;
  for (let bit = 127n; bit >= 0n; bit--, y = (y >> 1n) ^ ((y & 1n) * (0xe1n << 120n))) {
    if ((x >> bit) & 1n) product ^= y;
  }
  return product;
}

/** The 16-byte nonce that GHASH turns into this first counter. */
function nonceFor(key, counter) {
  let inverse = 1n << 127n;
  for (let i = 1, square = toBig(aes.key(key).encrypt(zeros(16))); i < 128; i++) {
    square = multiply(square, square);
    inverse = multiply(inverse, square);
  }
  return toBlock(multiply(multiply(counter, inverse) ^ 128n, inverse));
}

onEveryEngine((engine) => {
  test("the self-test passes", () => expect(selfTest()).toBeUndefined());

  test("keys get the engine that was asked for", () => {
    const keys = [
      aes.key(zeros(16)),
      gcm(aes, zeros(16)),
      ccm(aes, zeros(16)),
      chachaPoly(zeros(32)),
      chacha20(zeros(32)),
    ];
    expect(keys.map((key) => key.engine)).toEqual(keys.map(() => engine));
  });

  test("GCM and ChaCha20-Poly1305 agree with noble at any length of text and additional data", () => {
    forCases(40, 9000, ({ random, length, offset }) => {
      const [key, nonce] = [random(32), random(12)];
      const [aad, text] =
        offset % 4 ? [random(offset), random(length)] : [random(length), random(offset)];
      expect(toHex(gcm(aes, key).seal(nonce, text, aad))).toBe(
        toHex(nobleGcm(key, nonce, aad).encrypt(text)),
      );
      expect(toHex(chachaPoly(key).seal(nonce, text, aad))).toBe(
        toHex(chacha20poly1305(key, nonce, aad).encrypt(text)),
      );
    });
  });

  test("messages on either side of a kernel's capacity, and all ones, agree with noble", () => {
    const [key, nonce] = [zeros(32).fill(9), zeros(12)];
    for (const length of [0xc000 - 13, 0xc000 - 12]) {
      const [aad, text] = [zeros(13).fill(255), zeros(length).fill(255)];
      for (const [ours, theirs] of [
        [gcm(aes, key), nobleGcm],
        [chachaPoly(key), chacha20poly1305],
      ]) {
        expect(
          Buffer.compare(ours.seal(nonce, text, aad), theirs(key, nonce, aad).encrypt(text)),
        ).toBe(0);
      }
    }
  });

  test("GCM's counter wraps at 32 bits and leaves the rest alone", () => {
    const key = seededRandom(3)(16);
    const prefix = 0x0123456789abcdefffffffffn << 32n;
    const nonce = nonceFor(key, prefix | 0xfffffffdn);
    const counters = [0xfffffffen, 0xffffffffn, 0n, 1n].map((low) => toBlock(prefix | low));
    const sealed = gcm(aes, key).seal(nonce, zeros(64));
    expect(sealed.subarray(0, 64)).toEqual(aes.key(key).encrypt(concat(...counters)));
    expect(sealed).toEqual(nobleGcm(key, nonce).encrypt(zeros(64)));
  });

  test("ChaCha20 runs to its last block, and refuses to wrap", () => {
    const [key, nonce] = [zeros(32).fill(1), zeros(12).fill(2)];
    const counter = 2 ** 32 - 6;
    const stream = chacha20(key, counter).encrypt(nonce, zeros(6 * 64));
    expect(stream.subarray(0, 256)).toEqual(
      nobleChaCha(key, nonce, zeros(256), undefined, counter),
    );
    expect(chacha20(key, 2 ** 32 - 1).encrypt(nonce, zeros(64))).toEqual(stream.subarray(5 * 64));
    const operation = chacha20(key, counter).start("encrypt", nonce);
    expect(concat(...cut(zeros(6 * 64), [50]).map((part) => operation.update(part)))).toEqual(
      stream,
    );
    expect(thrownBy(() => operation.update(zeros(1))).code).toBe(
      "MBEDTLS_ERR_CIPHER_BAD_INPUT_DATA",
    );
  });

  test("Poly1305 is right where its sum is near the prime or its limbs are full", () => {
    for (const r of [[1], [2], [4], zeros(16).fill(255)]) {
      const key = concat(r, zeros(16 - r.length), zeros(16).fill(r[0] & 1 ? 255 : 0));
      for (const length of [16, 31, 32, 48, 64, 320]) {
        for (let first = 0xf8; first <= 0xff; first++) {
          const data = zeros(length).fill(255).fill(first, 0, 1);
          expect(toHex(poly1305(key, data))).toBe(toHex(slowPoly1305(key, data)));
        }
      }
    }
  });

  test("AES-CMAC-PRF-128 gives the answers of RFC 4615, section 4", () => {
    const key = fromHex("000102030405060708090a0b0c0d0e0fedcb");
    const message = zeros(20).map((_, i) => i);
    expect(
      [18, 16, 10].map((length) => toHex(cmacPrf128(key.subarray(0, length), message))),
    ).toEqual([
      "84a348a4a45d235babfffc0d2b4da09a",
      "980ae87b5f4c9c5214f5b6a8455e4c2d",
      "290d9e112edb09ee141fcf64c0b72f3d",
    ]);
  });

  test("XTS takes two equal keys, as in IEEE 1619's first vector", () => {
    expect(toHex(xts(aes, zeros(32)).encrypt(zeros(16), zeros(32)))).toBe(
      "917cf69ebd68b2ec9b9fe9a3eadda692cd43d2f59598ed858c02c2652fbf922e",
    );
  });

  test("CCM* without a tag is CCM's ciphertext, and an empty text has a tag too", () => {
    const [key, nonce, text] = [zeros(16).fill(4), zeros(13).fill(5), zeros(40).fill(6)];
    const aead = ccm(aes, key, 8);
    const ciphertext = aead.seal(nonce, text).subarray(0, 40);
    expect(ccmStar(aes, key, 0).seal(nonce, text)).toEqual(ciphertext);
    expect(ccmStarNoTag(aes, key).encrypt(nonce, text)).toEqual(ciphertext);
    const tag = aead.start("encrypt", nonce, { aadLength: 0, textLength: 0 }).finish();
    expect(aead.seal(nonce, EMPTY)).toEqual(tag);
    expect(aead.open(nonce, tag)).toEqual(EMPTY);
  });
});

test("the weak and semi-weak DES keys of SP 800-67 are known, whatever their parity", () => {
  const listed = `0101010101010101 fefefefefefefefe e0e0e0e0f1f1f1f1 1f1f1f1f0e0e0e0e
    011f011f010e010e 1f011f010e010e01 01e001e001f101f1 e001e001f101f101 01fe01fe01fe01fe fe01fe01fe01fe01
    1fe01fe00ef10ef1 e01fe01ff10ef10e 1ffe1ffe0efe0efe fe1ffe1ffe0efe0e e0fee0fef1fef1fe fee0fee0fef1fef1`;
  for (const key of listed.split(/\s+/).map(fromHex)) {
    for (let bit = 0; bit < 64; bit++) {
      const other = key.with(bit >> 3, key[bit >> 3] ^ (1 << (bit & 7)));
      expect([isWeakDesKey(other), hasDesParity(other)]).toEqual([bit % 8 === 0, false]);
    }
    expect(withDesParity(key.map((byte) => byte & 0xfe))).toEqual(key);
  }
});
