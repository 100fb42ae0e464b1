import { bigintToBytes } from "@tinsel/bignum";
import { equalBytes, fail } from "@tinsel/core";
import type { Curve } from "./curve.ts";
import { curves } from "./lookup.ts";
import { multiply } from "./multiply.ts";
import { writePoint } from "./points.ts";

/** A private key whose public key has the generator's x: one that is -1 or 1 modulo the order. */
function unitSecret({ type, parameters: { n }, bits, size }: Curve): Uint8Array {
  if (type === "weierstrass") return bigintToBytes(n - 1n);
  // These two happen to have the bits that clamping fixes.
  return bigintToBytes(bits === 255 ? 5n * n - 1n : 3n * n - 1n, size).reverse();
}

/** Checks on every curve of the build that the generator has the order it should. Throws if not. */
export function selfTest(): void {
  for (const curve of curves()) {
    const expected = writePoint(curve, curve.generator, "compressed");
    if (curve.type === "weierstrass") expected[0] ^= 1;
    for (const point of [undefined, curve.generator]) {
      const product = multiply(curve, unitSecret(curve), point);
      if (!equalBytes(writePoint(curve, product, "compressed"), expected)) {
        fail("TINSEL_ERR_SELF_TEST", `The self-test of ${curve.name} failed.`);
      }
    }
  }
}
