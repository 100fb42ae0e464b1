import { inspect } from "node:util";
import {
  aes,
  camellia,
  cbc,
  ccm,
  chacha20,
  chachaPoly,
  cipherByName,
  createCmac,
  createPoly1305,
  ctr,
  des,
  gcm,
  kw,
  kwp,
  oneAndZerosPadding,
  pkcs7Padding,
  xts,
  zerosAndLengthPadding,
  zerosPadding,
} from "@tinsel/cipher";
import { concat, EMPTY, toHex } from "@tinsel/core";
import { describe, expect, test } from "vitest";
import * as aesKernel from "../src/generated/aes.ts";
import * as chachaKernel from "../src/generated/chacha.ts";
import { onEveryEngine, seededRandom, thrownBy, zeros } from "./helpers.ts";

const random = seededRandom(7);
const [key, nonce, iv, aad] = [random(32), random(12), random(16), random(9)];
const aeads = [
  ["GCM", () => gcm(aes, key)],
  ["CCM", () => ccm(aes, key, 8)],
  ["CHACHAPOLY", () => chachaPoly(key)],
];

onEveryEngine((engine) => {
  describe.each(aeads)("%s", (name, create) => {
    const failure = `MBEDTLS_ERR_${name}_AUTH_FAILED`;

    test.each([0, 20, 100])(
      "a change to any byte of %i releases nothing, and harms nothing",
      (length) => {
        const [aead, text] = [create(), random(length)];
        const sealed = aead.seal(nonce, text, aad);
        for (const part of [sealed, nonce, aad]) {
          for (let i = 0; i < part.length; i++) {
            const out = zeros(length).fill(0xee);
            part[i] ^= 1 << (i & 7);
            const { code } = thrownBy(() => aead.open(nonce, sealed, aad, out));
            part[i] ^= 1 << (i & 7);
            expect([code, out.some(Boolean)]).toEqual([failure, false]);
          }
        }
        expect(thrownBy(() => aead.open(nonce, sealed.subarray(1), aad)).code).toBe(failure);
        expect(aead.open(nonce, sealed, aad)).toEqual(text);
      },
    );

    test.each([-21, -1, 1, 21])("the output may overlap the input by %i", (shift) => {
      for (const text of [random(50), random(2000)]) {
        const aead = create();
        const sealed = aead.seal(nonce, text, aad);
        for (const [way, input, output] of [
          ["seal", text, sealed],
          ["open", sealed, text],
        ]) {
          const memory = concat(zeros(30), input, zeros(50));
          const result = aead[way](
            nonce,
            memory.subarray(30, -50),
            aad,
            memory.subarray(30 + shift),
          );
          expect([toHex(result), result.byteOffset]).toEqual([toHex(output), 30 + shift]);
        }
      }
    });

    test("messages in parts do not disturb each other, nor whole ones between them", () => {
      const [aead, text] = [create(), random(90)];
      const nonces = [random(12), random(12)];
      const expected = nonces.map((each) => aead.seal(each, text));
      const operations = nonces.map((each) =>
        aead.start("encrypt", each, { aadLength: 0, textLength: 90 }),
      );
      for (const each of nonces) each.fill(0);
      const fronts = operations.map((operation) => operation.update(text.subarray(0, 35)));
      aead.seal(nonce, text);
      const all = operations.map((operation, i) =>
        concat(fronts[i], operation.update(text.subarray(35)), operation.finish()),
      );
      expect(all).toEqual(expected);
    });

    test("a decryption in parts takes one guess at the tag, of the full length, and never shows it", () => {
      const aead = create();
      const tag = aead.seal(nonce, EMPTY);
      const operation = aead.start("decrypt", nonce, { aadLength: 0, textLength: 0 });
      expect(thrownBy(() => operation.finish()).message).toMatch(/verify to decrypt/);
      expect(thrownBy(() => operation.verify(tag.subarray(0, 4))).message).toMatch(/tag must be/);
      expect(thrownBy(() => operation.verify(zeros(tag.length))).code).toBe(failure);
      expect(thrownBy(() => operation.verify(tag)).message).toMatch(/finished/);
    });
  });

  test("a key is copied, shows in no log, and is dead once disposed", () => {
    const uses = [
      [(k) => aes.key(k), (it) => it.encrypt(iv)],
      [(k) => cbc(aes, k), (it) => it.decrypt(iv, iv)],
      [(k) => xts(aes, k), (it) => it.encrypt(iv, iv)],
      [(k) => chacha20(k), (it) => it.encrypt(nonce, iv)],
      [(k) => gcm(aes, k), (it) => it.seal(zeros(99), iv)],
      [(k) => ccm(aes, k), (it) => it.seal(nonce, iv)],
      [(k) => kw(aes, k), (it) => it.wrap(iv)],
      [(k) => createCmac(aes, k), (it) => it.finish()],
    ];
    for (const [create, use] of uses) {
      const secret = Buffer.from(key);
      const made = create(secret);
      secret.fill(0);
      expect(use(made)).toEqual(use(create(key)));
      expect(inspect(made, { depth: 9, showHidden: true })).not.toMatch(/Array|Buffer/);
      made[Symbol.dispose]();
      made[Symbol.dispose]();
      expect(thrownBy(() => use(made)).code).toBe("MBEDTLS_ERR_CIPHER_INVALID_CONTEXT");
    }
  });

  test("an operation ends with its key, and Poly1305 with its first tag", () => {
    for (const made of [gcm(aes, key), ctr(aes, key)]) {
      const operation = made.start("encrypt", iv);
      made[Symbol.dispose]();
      expect(thrownBy(() => operation.update(iv)).code).toBe("MBEDTLS_ERR_CIPHER_INVALID_CONTEXT");
    }
    const mac = createPoly1305(key);
    mac.finish();
    expect(thrownBy(() => mac.update("more")).code).toBe("MBEDTLS_ERR_CIPHER_INVALID_CONTEXT");
  });

  test("bad padding or a failed unwrap leaves the output untouched", () => {
    const out = zeros(48).fill(0xee);
    const unpadded = cbc(aes, key).encrypt(iv, zeros(48));
    const padded = cbc(aes, key, pkcs7Padding);
    expect(thrownBy(() => padded.decrypt(iv, unpadded, out)).code).toBe(
      "MBEDTLS_ERR_CIPHER_INVALID_PADDING",
    );
    for (const wrapper of [kw(aes, key), kwp(aes, key)]) {
      expect(thrownBy(() => wrapper.unwrap(unpadded, out)).code).toBe(
        "MBEDTLS_ERR_CIPHER_AUTH_FAILED",
      );
    }
    expect(out).toEqual(zeros(48).fill(0xee));
  });

  test.runIf(engine === "wasm")("nothing stays in a kernel's memory", () => {
    const heaps = [aesKernel, chachaKernel].map(({ kernel }) => kernel().heap);
    // Only constants lie below these addresses.
    const used = () => heaps.some((heap, i) => heap.subarray([144, 16][i]).some(Boolean));
    for (const text of [random(33), random(5000), random(50000)]) {
      for (const [, create] of aeads) {
        const sealed = create().seal(nonce, text, aad);
        expect(used()).toBe(false);
        thrownBy(() => create().open(nonce, sealed));
        expect(used()).toBe(false);
      }
      xts(aes, key).decrypt(iv, text);
      createPoly1305(key).update(text).finish();
      expect(used()).toBe(false);
    }
  });
});

test.each([
  [() => aes.key(zeros(15)), "The key must be 16 or 24 or 32 bytes, not 15."],
  [() => aes.key("0123456789abcdef"), "The key must be a Uint8Array."],
  [() => chachaPoly(zeros(16)), "The key must be 32 bytes, not 16."],
  [() => cipherByName("aes-128-ctr").create(key), "The key must be 16 bytes, not 32."],
  [
    () => cipherByName("AES-256-CTR").create(key, { tagLength: 16 }),
    "AES-256-CTR takes no such option.",
  ],
  [() => ctr(key), "Expected a block cipher, such as aes."],
  [() => gcm(des, zeros(8)), "This mode needs a cipher with 16-byte blocks."],
  [() => kw(camellia, key), "Key wrapping is defined for AES only."],
  [() => gcm(aes, key, 0), "The tag must be 4 to 16 bytes, not 0."],
  [() => gcm(aes, key, 12.5), "The tag must be 4 to 16 bytes, not 12.5."],
  [() => ccm(aes, key, 0), "The tag must be 4 or 6 or 8 or 10 or 12 or 14 or 16 bytes, not 0."],
  [() => chachaPoly(key).seal(iv, iv), "The nonce must be 12 bytes, not 16."],
  [() => ccm(aes, key).seal(iv, iv), "The nonce must be 7 to 13 bytes, not 16."],
  [
    () => ccm(aes, key).seal(zeros(13), zeros(65536)),
    "The text must be 0 to 65535 bytes, not 65536.",
  ],
  [() => ccm(aes, key).start("encrypt", nonce), "CCM needs the lengths in advance."],
  [() => gcm(aes, key).seal(nonce, "text"), "The data must be a Uint8Array."],
  [() => gcm(aes, key).seal(nonce, iv, aad, zeros(31)), "The output needs room for 32 bytes."],
  [() => gcm(aes, key).start("seal", nonce), 'The direction must be "encrypt" or "decrypt".'],
  [() => cbc(aes, key).encrypt(nonce, iv), "The IV must be 16 bytes, not 12."],
  [() => cbc(aes, key).encrypt(iv, nonce), "The data must be whole blocks of 16 bytes."],
  [() => cbc(aes, key, "pkcs7"), "Expected a padding, such as pkcs7Padding."],
  [() => chacha20(key, -1), "The counter must be from 0 to 2^32 - 1."],
])("a mistake is named: %#", (action, message) => {
  expect(thrownBy(action).message).toBe(message);
});

test.each([
  [pkcs7Padding, "0909090505050505", "0808080808080808"],
  [zerosAndLengthPadding, "0909090000000005", "0000000000000008"],
  [oneAndZerosPadding, "0909098000000000", "8000000000000000"],
  [zerosPadding, "0909090000000000", "0000000000000000"],
])("a padding adds what its standard says, and takes it off again: %#", (padding, three, none) => {
  const [padded, plain] = [cbc(des, zeros(8), padding), cbc(des, zeros(8))];
  for (const [text, expected] of [
    [zeros(3).fill(9), three],
    [EMPTY, none],
  ]) {
    const encrypted = padded.encrypt(zeros(8), text);
    expect(toHex(plain.decrypt(zeros(8), encrypted))).toBe(expected);
    expect(padded.decrypt(zeros(8), encrypted)).toEqual(text);
  }
});
