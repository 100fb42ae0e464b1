import { ecdsa as nobleEcdsa } from "@noble/curves/abstract/weierstrass.js";
import { sha512 as nobleSha512 } from "@noble/hashes/sha2.js";
import { bigintToBytes, bytesToBigint } from "@tinsel/bignum";
import { concat, fromHex, installDriver, removeDriver, runSync, toHex } from "@tinsel/core";
import * as ecdsa from "@tinsel/ecdsa";
import { curve25519, generateSecret, publicKeyOf, secp256r1, secp521r1 } from "@tinsel/ecp";
import { sha256, sha512 } from "@tinsel/md";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  encode,
  noblePoints,
  pointFrom,
  scalar,
  weierstrassCurves,
} from "../../ecp/test/reference.ts";

// RFC 6979, A.2.5: P-256, SHA-256, "sample".
const SECRET = fromHex("c9afa9d845ba75166b5c215767b1d6934e50c3db36e89b127b8a622b120f6721");
const R = "efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716";
const S = "f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8";
const DER = `3046022100${R}022100${S}`;
const DIGEST = sha256("sample");
const RAW = { format: "raw" };

const rawOf = (curve, r, s) => concat(scalar(curve, r), scalar(curve, s));

/** noble's deterministic signatures, which later engines need not wait for again. */
const expected = new Map();
function nobleSignature(curve, secret, digest) {
  const options = { prehash: false, lowS: false, format: "der" };
  const noble = nobleEcdsa(noblePoints(curve), nobleSha512);
  if (!expected.has(curve)) expected.set(curve, noble.sign(digest, secret, options));
  return expected.get(curve);
}

onEveryEngine((engine) => {
  test("signs RFC 6979's sample in both formats", () => {
    const key = ecdsa.signingKey(secp256r1, SECRET);
    expect([key.engine, ecdsa.verifyingKey(secp256r1, key.publicKey).engine]).toEqual([
      engine,
      engine,
    ]);
    expect(toHex(key.sign(DIGEST, { hash: sha256 }))).toBe(DER);
    expect(toHex(key.sign(DIGEST, { hash: sha256, ...RAW }))).toBe(R + S);
    const [first, second] = [key.sign(DIGEST), key.sign(DIGEST)];
    expect(first).not.toEqual(second);
    expect(ecdsa.verify(secp256r1, key.publicKey, DIGEST, first)).toBe(true);
  });

  test.for(weierstrassCurves)(
    "$name signs a digest as noble does, even one above its order",
    (curve) => {
      const secret = generateSecret(curve, { random: seededRandom(curve.id) });
      const digest = new Uint8Array(80).fill(255);
      const key = ecdsa.signingKey(curve, secret);
      const signature = key.sign(digest, { hash: sha512 });
      expect(signature).toEqual(nobleSignature(curve, secret, digest));
      // The first bit that does not count, and then the last that does.
      for (const [bit, verdict] of [
        [curve.secretBits, true],
        [curve.secretBits - 1, false],
      ]) {
        digest[bit >> 3] ^= 128 >> (bit & 7);
        expect(ecdsa.verify(curve, key.publicKey, digest, signature)).toBe(verdict);
      }
    },
  );

  describe("crafted signatures", () => {
    const curve = secp256r1;
    const { n } = curve.parameters;
    const { BASE: G, Fn } = noblePoints(curve);
    const verdict = (key, z, r, s) =>
      ecdsa.verify(curve, encode(key), scalar(curve, z), rawOf(curve, r, s), RAW);
    /** The public key for which (r, s) signs z with the commitment `point`. */
    const keyFor = (point, z, r, s) =>
      point.multiplyUnsafe(s).subtract(G.multiplyUnsafe(z)).multiplyUnsafe(Fn.inv(r));

    test("a commitment whose x is above the order is reduced, but r and s are not", () => {
      const point = pointFrom(curve, n + 1n);
      const r = point.x - n;
      const key = keyFor(point, 5n, r, 7n);
      expect(verdict(key, 5n, r, 7n)).toBe(true);
      expect(verdict(key, 5n, r, n - 7n)).toBe(true);
      for (const [badR, badS] of [
        [r + n, 7n],
        [r, 7n + n],
        [0n, 7n],
        [r, 0n],
        [0n, 0n],
        [n, 7n],
        [r, n],
      ]) {
        expect(verdict(key, 5n, badR, badS)).toBe(false);
      }
    });

    test("the two products may be equal, opposite or absent", () => {
      const r = G.double().x % n;
      expect(verdict(G, r, r, r)).toBe(true);
      expect(verdict(G, n - r, r, r)).toBe(false);
      expect(verdict(G.double(), 0n, r, r)).toBe(true);
    });
  });

  test("a nonce that makes s zero is passed over", () => {
    const { n, gx } = secp256r1.parameters;
    const nonces = [2n, 1n].map((k) => scalar(secp256r1, k));
    const digest = scalar(secp256r1, n - gx);
    const raw = ecdsa.sign(secp256r1, Uint8Array.of(1), digest, {
      random: () => nonces.pop(),
      ...RAW,
    });
    expect(bytesToBigint(raw.subarray(0, 32))).toBe(noblePoints(secp256r1).BASE.double().x);
  });
});

test("only DER passes: no BER, no trailing byte, nothing cut short", () => {
  const key = ecdsa.verifyingKey(secp256r1, publicKeyOf(secp256r1, SECRET));
  expect(key.verify(DIGEST, fromHex(DER))).toBe(true);
  const wrong = [
    `308146022100${R}022100${S}`,
    `3080022100${R}022100${S}0000`,
    `304702812100${R}022100${S}`,
    `304702220000${R}022100${S}`,
    `30450220${R}022100${S}`,
    `3048022100${R}022100${S}0500`,
    `3146022100${R}022100${S}`,
    `30250200022100${S}`,
    `${DER}00`,
    R + S,
    ...Array.from({ length: DER.length / 2 }, (_, i) => DER.slice(0, 2 * i)),
  ];
  for (const hex of wrong) {
    expect(key.verify(DIGEST, fromHex(hex))).toBe(false);
    expect(thrownBy(() => ecdsa.signatureToRaw(secp256r1, fromHex(hex))).message).toMatch(/no DER/);
  }
  for (const hex of [`${R}${S}00`, `00${R}00${S}`, DER])
    expect(key.verify(DIGEST, fromHex(hex), RAW)).toBe(false);
});

test.for([secp256r1, secp521r1])("DER on $name is noble's for numbers of every length", (curve) => {
  const { Signature } = nobleEcdsa(noblePoints(curve), nobleSha512);
  const number = fc
    .tuple(fc.bigInt(1n, curve.parameters.n - 1n), fc.nat(curve.bits))
    .map(([value, shift]) => value >> BigInt(shift) || 1n);
  const property = fc.property(number, number, (r, s) => {
    const der = new Signature(r, s).toBytes("der");
    expect(ecdsa.signatureToDer(curve, rawOf(curve, r, s))).toEqual(der);
    expect(ecdsa.signatureToRaw(curve, der)).toEqual(rawOf(curve, r, s));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the async forms give the same answers", async () => {
  const signature = await ecdsa.signAsync(secp256r1, SECRET, DIGEST, { hash: sha256 });
  expect(toHex(signature)).toBe(DER);
  const publicKey = publicKeyOf(secp256r1, SECRET);
  expect(await ecdsa.verifyAsync(secp256r1, publicKey, DIGEST, signature)).toBe(true);
  expect(await ecdsa.verifyAsync(secp256r1, publicKey, sha256("other"), signature)).toBe(false);
});

test("a key disposed of during a pause signs nothing", () => {
  const key = ecdsa.generateSigningKey(secp256r1);
  const task = key.signTask(DIGEST, { maxOps: 100 });
  expect(task.next().done).toBe(false);
  key[Symbol.dispose]();
  expect(thrownBy(() => runSync(task)).code).toBe("TINSEL_ERR_DISPOSED");
  expect(thrownBy(() => key.sign(DIGEST)).code).toBe("TINSEL_ERR_DISPOSED");
});

test("wrong arguments are named", () => {
  const messageOf = (action) => thrownBy(action).message;
  expect(messageOf(() => ecdsa.sign(curve25519, SECRET, DIGEST))).toMatch(/not for ECDSA/);
  expect(messageOf(() => ecdsa.sign(secp256r1, SECRET, "sample"))).toMatch(
    /digest must be a Uint8Array/,
  );
  expect(messageOf(() => ecdsa.sign(secp256r1, SECRET, DIGEST, { format: "pem" }))).toMatch(
    /"der" or "raw"/,
  );
  expect(messageOf(() => ecdsa.verifyingKey(secp256r1, Uint8Array.of(0)))).toMatch(/infinity/);
});

test("a driver's ECDSA gets checked inputs, and RFC 6979's nonce", (context) => {
  const seen = [];
  const engine = {
    engine: "mock",
    sign: (...inputs) => seen.push(...inputs.map(toHex)) && fromHex(R + S),
    verify: (_point, _z, signature) => toHex(signature) === R + S,
  };
  installDriver({ name: "mock", ecdsa: () => engine });
  context.onTestFinished(() => removeDriver("mock"));
  const key = ecdsa.signingKey(secp256r1, SECRET);
  expect([key.engine, toHex(key.sign(DIGEST, { hash: sha256 }))]).toEqual(["mock", DER]);
  const nonce = 0xa6e3c57dd01abe90086538398355dd4c3b17aa873382b0f24d6129493d8aad60n;
  expect(seen).toEqual([SECRET, DIGEST, bigintToBytes(nonce)].map(toHex));
  expect(ecdsa.verify(secp256r1, secp256r1.generator, DIGEST, fromHex(DER))).toBe(true);
});
