// The engines' arithmetic at its extremes, which random keys seldom reach.

import { seededRandom } from "@tinsel/workspace/testing";
import { describe, expect, test } from "vitest";
import { kernel } from "../src/generated/ring.ts";
import { portableRing } from "../src/portable.ts";
import { POLYNOMIAL, Q } from "../src/ring.ts";

const [A, B, SUM, BYTES] = [0, POLYNOMIAL, 2 * POLYNOMIAL, 4096];
const polynomial = (coefficient) => Array.from({ length: 256 }, (_, i) => coefficient(i));

function schoolbook(a, b) {
  const term = (i, j) => (j <= i ? b[i - j] : Q - b[256 + i - j]);
  return polynomial((i) => a.reduce((sum, x, j) => sum + x * term(i, j), 0) % Q);
}

describe.each([
  ["portable", portableRing],
  ["wasm", kernel],
])("%s", (_, create) => {
  const ring = create();
  const slot = (at) => new Int16Array(ring.heap.buffer, at, 256);
  const read = (at) => Array.from(slot(at), (value) => (value + 8 * Q) % Q);

  test.each([1, 4, 10])(
    "compression to %i bits and back rounds every value as FIPS 203 says",
    (bits) => {
      for (let first = 0; first < Q; first += 256) {
        const values = polynomial((i) => (first + i) % Q);
        slot(A).set(values);
        ring.encode(BYTES, A, bits);
        ring.decode(A, BYTES, bits);
        const compressed = values.map((x) => Math.round((x * 2 ** bits) / Q) % 2 ** bits);
        expect(read(A)).toEqual(compressed.map((y) => Math.round((y * Q) / 2 ** bits)));
      }
    },
  );

  test("sums of products through the transform equal schoolbook ones", () => {
    const noise = new Uint16Array(seededRandom(1)(512).buffer);
    const shapes = [() => Q - 1, () => Q >> 1, (i) => (i & 2 ? Q - 1 : 0), (i) => noise[i] % Q].map(
      polynomial,
    );
    for (const [a, b] of shapes.flatMap((first) => shapes.map((second) => [first, second]))) {
      slot(A).set(a);
      slot(B).set(b);
      slot(SUM).fill(0);
      ring.ntt(A);
      ring.ntt(B);
      for (let i = 0; i < 4; i++) ring.multiplyAdd(SUM, A, B);
      ring.inverseNtt(SUM);
      expect(read(SUM)).toEqual(schoolbook(a, b).map((x) => (4 * x) % Q));
    }
  });
});
