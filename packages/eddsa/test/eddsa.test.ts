import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import { bigintToBytes, bytesToBigint } from "@tinsel/bignum";
import { concat, fromHex, toHex } from "@tinsel/core";
import * as eddsa from "@tinsel/eddsa";
import { sha512 } from "@tinsel/md";
import { onEveryEngine, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";

// RFC 8032, section 7.1, test 1: the empty message.
const SEED = fromHex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60");
const PUBLIC_KEY = fromHex("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");
const SIGNATURE = fromHex(
  "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
);

const { Point } = ed25519;
const [p, n] = [Point.Fp.ORDER, Point.Fn.ORDER];
const little = (number) => bigintToBytes(number, 32).reverse();
const fromLittle = (bytes) => bytesToBigint(bytes.slice().reverse());

/** A signature of the empty message by the secret scalar 1, with any encodings of R and of the key. */
function craft(commitment, nonce, publicKey) {
  const h = fromLittle(sha512(concat(commitment, publicKey)));
  return concat(commitment, little((nonce + h) % n));
}

onEveryEngine((engine) => {
  test("meets RFC 8032", () => {
    const key = eddsa.signingKey(SEED);
    expect([key.engine, key.publicKey, key.sign("")]).toEqual([engine, PUBLIC_KEY, SIGNATURE]);
    expect(eddsa.verify(PUBLIC_KEY, new Uint8Array(0), SIGNATURE)).toBe(true);
    expect(eddsa.selfTest).not.toThrow();
  });

  test("signs as noble does, and notices any changed bit", () => {
    const seeds = fc.uint8Array({ minLength: 32, maxLength: 32 });
    const property = fc.property(
      seeds,
      fc.uint8Array({ maxLength: 300 }),
      fc.nat(511),
      (seed, message, bit) => {
        const [publicKey, signature] = [eddsa.publicKeyOf(seed), eddsa.sign(seed, message)];
        expect([publicKey, signature]).toEqual([
          ed25519.getPublicKey(seed),
          ed25519.sign(message, seed),
        ]);
        expect(eddsa.checkPublicKey(publicKey)).toEqual(publicKey);
        expect(eddsa.verify(publicKey, message, Buffer.from(signature))).toBe(true);
        signature[bit >> 3] ^= 1 << (bit & 7);
        expect(eddsa.verify(publicKey, message, signature)).toBe(false);
      },
    );
    // Enough for the kernel to go from having no table to having all of it.
    fc.assert(property, { seed: 1, numRuns: engine === "wasm" ? 30 : 4 });
  });

  test("S must be below the order, and the signature 64 bytes", () => {
    const s = fromLittle(SIGNATURE.subarray(32));
    const larger = concat(SIGNATURE.subarray(0, 32), little(s + n));
    for (const wrong of [larger, SIGNATURE.subarray(0, 63), concat(SIGNATURE, [0])]) {
      expect(eddsa.verify(PUBLIC_KEY, "", wrong)).toBe(false);
    }
  });

  test("R must be canonical, and the equation hold without the cofactor", () => {
    const key = Point.BASE.toBytes();
    expect(eddsa.verify(key, "", craft(little(1n), 0n, key))).toBe(true);
    const offByTorsion = Point.BASE.add(Point.fromHex(ED25519_TORSION_SUBGROUP[1])).toBytes();
    for (const [commitment, nonce] of [
      [little(p + 1n), 0n],
      [little(1n + (1n << 255n)), 0n],
      [offByTorsion, 1n],
    ]) {
      expect(eddsa.verify(key, "", craft(commitment, nonce, key))).toBe(false);
    }
  });

  test("keys of low order, off the curve or not reduced verify nothing", () => {
    // With a key of low order this would be a signature of one message in eight, or more.
    const forgery = concat(Point.BASE.toBytes(), little(1n));
    const others = [2n, p + 1n, p + 3n, 1n + (1n << 255n)].map(little);
    for (const key of [...ED25519_TORSION_SUBGROUP.map(fromHex), ...others]) {
      expect(thrownBy(() => eddsa.checkPublicKey(key)).code, toHex(key)).toBe(
        "MBEDTLS_ERR_ECP_INVALID_KEY",
      );
      for (let i = 0; i < 24; i++) expect(eddsa.verify(key, `${i}`, forgery)).toBe(false);
    }
  });

  test("a key is apart from its seed and its shown public key, and ends at disposal", () => {
    const seed = Buffer.from(SEED);
    const key = eddsa.signingKey(seed);
    seed.fill(0);
    key.publicKey.fill(0);
    expect(key.sign("")).toEqual(SIGNATURE);
    key[Symbol.dispose]();
    expect(thrownBy(() => key.sign("")).code).toBe("TINSEL_ERR_DISPOSED");
  });
});

test("a new key takes its seed from `random`, and sizes are checked", () => {
  expect(eddsa.generateSigningKey({ random: () => SEED.slice() }).publicKey).toEqual(PUBLIC_KEY);
  expect(thrownBy(() => eddsa.sign(concat(SEED, PUBLIC_KEY), "")).message).toMatch(
    /32 bytes, not 64/,
  );
  expect(thrownBy(() => eddsa.verify(PUBLIC_KEY.subarray(1), "", SIGNATURE)).message).toMatch(
    /not 31/,
  );
});
