import { x448 } from "@noble/curves/ed448.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { bigintToBytes, bytesToBigint } from "@tinsel/bignum";
import * as ecp from "@tinsel/ecp";
import { internalsOf } from "@tinsel/ecp/internal";
import { onEveryEngine, seededRandom } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  boundaryNumbers,
  encode,
  noblePoints,
  pointFrom,
  scalar,
  weierstrassCurves,
} from "./reference.ts";

/** Every `step`th item. The engines that we did not generate need fewer cases. */
const sample = (items, step) => items.filter((_, i) => i % step === 0);

onEveryEngine((engine) => {
  test("passes its self-test", () => expect(ecp.selfTest).not.toThrow());

  describe.for(weierstrassCurves)("$name", (curve) => {
    const { p, n } = curve.parameters;
    const G = noblePoints(curve).BASE;
    const random = seededRandom(curve.id);

    test("multiplies as noble does", () => {
      expect(ecp.curveEngine(curve)).toBe(engine);
      const k = ecp.generateSecret(curve, { random });
      const point = pointFrom(curve, 0n);
      const expected = encode(point.multiplyUnsafe(bytesToBigint(k)));
      expect(ecp.multiply(curve, k, encode(point))).toEqual(expected);
    });

    test("multiply-add doubles, cancels, and takes zero", () => {
      const P = G.multiplyUnsafe(7n);
      const sum = (m, first, k, second) =>
        ecp.multiplyAdd(
          curve,
          [scalar(curve, m), encode(first)],
          [scalar(curve, k), encode(second)],
        );
      expect(sum(21n, G, 3n, P)).toEqual(encode(G.multiplyUnsafe(42n)));
      expect(sum(n - 21n, G, 3n, P)).toEqual(Uint8Array.of(0));
      if (engine === "portable" && curve.bits > 256) return;
      expect(sum(1n, P, 1n, P)).toEqual(encode(P.double()));
      expect(sum(5n, P, 5n, P.negate())).toEqual(Uint8Array.of(0));
      expect(sum(0n, G, 1n, P)).toEqual(encode(P));
      expect(sum(1n, P, 0n, G)).toEqual(encode(P));
      expect(sum(0n, G, 0n, P)).toEqual(Uint8Array.of(0));
    });

    test("carries cross the limbs of coordinates", () => {
      for (const x of sample(boundaryNumbers(p), engine === "wasm" ? 23 : 499)) {
        const point = pointFrom(curve, p - 1n - x);
        expect(ecp.multiply(curve, Uint8Array.of(3), encode(point))).toEqual(
          encode(point.double().add(point)),
        );
      }
    });

    test.skipIf(engine === "ffi")("scalars agree with bigint", () => {
      const { multiplyAdd, invert } = internalsOf(curve).scalars();
      const limit = 256n ** BigInt(curve.secretSize);
      const edge = fc.constantFrom(...boundaryNumbers(n), ...boundaryNumbers(limit), n, n + 1n);
      const number = fc.oneof(edge, fc.bigInt(0n, limit - 1n));
      const property = fc.property(number, number, number, (a, b, c) => {
        const [x, y, z] = [a, b, c].map((value) => scalar(curve, value));
        expect(bytesToBigint(multiplyAdd(x, y, z))).toBe((a * b + c) % n);
        const inverse = bytesToBigint(invert(x));
        expect(a % n ? (inverse * a) % n : inverse + 1n).toBe(1n);
      });
      fc.assert(property, { seed: curve.id, numRuns: engine === "wasm" ? 200 : 15 });
    });
  });

  describe.for([
    [ecp.curve25519, x25519],
    [ecp.curve448, x448],
  ])("Montgomery curve %#", ([curve, noble]) => {
    const { p } = curve.parameters;
    const random = seededRandom(curve.id);

    test("takes any u as noble does: on the twist, at limb boundaries, not reduced", () => {
      const all = 256n ** BigInt(curve.size) - 1n;
      const edges = sample(boundaryNumbers(p).slice(4), engine === "wasm" ? 17 : 199);
      for (const u of [2n, p + 2n, all, ...edges]) {
        const [secret, point] = [random(curve.size), bigintToBytes(u, curve.size).reverse()];
        expect(ecp.multiply(curve, secret, point)).toEqual(noble.scalarMult(secret, point));
      }
    });

    test("derives noble's public keys", () => {
      expect(ecp.curveEngine(curve)).toBe(engine);
      for (const secret of [0, 255].map((byte) => new Uint8Array(curve.size).fill(byte))) {
        expect(ecp.publicKeyOf(curve, secret)).toEqual(noble.getPublicKey(secret));
      }
    });
  });
});
