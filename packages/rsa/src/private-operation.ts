// The built-in private operation, over whichever engine does the exponentiation.
import { createModulus, createPower, multiply, randomBelow, resize } from "@tinsel/bignum";
import { MBEDTLS_RSA_NO_CRT } from "@tinsel/config";
import { equalBytes, fail, type Random, type RsaEngine, type RsaParts, wipe } from "@tinsel/core";
import type { RsaPublicKey } from "./public-key.ts";

/** An odd number less 1, in `length` bytes. */
function lessOne(odd: Uint8Array, length: number): Uint8Array {
  const even = resize(odd, length);
  even[length - 1] &= 0xfe;
  return even;
}

/**
 * Takes e-th roots modulo `modulus`, where `d` inverts `e`. The exponentiation never sees the input c,
 * only c * u^e for a new random u. Then c^d = (c * u^e)^(d - 1) * c * u^(e - 1), with no inversion.
 */
function blindedRoot(modulus: Uint8Array, e: Uint8Array, d: Uint8Array): RsaEngine {
  const ring = createModulus(modulus);
  const power = createPower(modulus);
  const publicExponent = lessOne(e, e.length);
  const secretExponent = lessOne(d, modulus.length);
  return {
    engine: power.engine,
    apply(input: Uint8Array, random: Random) {
      const u = randomBelow(modulus, random);
      const blinding = power.powPublic(u, publicExponent);
      const [factor, a, b] = [input, blinding, u].map(ring.fromBytes);
      ring.mul(factor, factor, a);
      const blinded = ring.toBytes(ring.mul(b, b, factor));
      const raised = power.pow(blinded, secretExponent);
      const c = ring.fromBytes(raised);
      const root = ring.toBytes(ring.mul(c, c, factor));
      wipe(u, blinding, factor, a, b, blinded, raised, c);
      return root;
    },
    [Symbol.dispose]() {
      ring[Symbol.dispose]();
      power[Symbol.dispose]();
      wipe(secretExponent);
    },
  };
}

/** The Chinese remainder form (RFC 8017, 5.1.2). */
function rootByPrimes({ n, e, p, q, dp, dq, qi }: RsaParts): RsaEngine {
  const halves = [blindedRoot(p, e, dp), blindedRoot(q, e, dq)];
  const ring = createModulus(p);
  const coefficient = ring.fromBytes(qi);
  return {
    engine: halves[0].engine,
    apply(input, random) {
      const roots = halves.map((half) => half.apply(input, random));
      const [a, b] = roots.map(ring.fromBytes);
      const h = ring.toBytes(ring.mul(a, ring.sub(a, a, b), coefficient));
      const sum = multiply(h, q, roots[1]);
      const root = resize(sum, n.length);
      wipe(...roots, a, b, h, sum);
      return root;
    },
    [Symbol.dispose]() {
      for (const owner of [...halves, ring]) owner[Symbol.dispose]();
      wipe(coefficient);
    },
  };
}

/** The private operation of a checked key. */
export function builtInEngine(parts: RsaParts, publicKey: RsaPublicKey): RsaEngine {
  const root = MBEDTLS_RSA_NO_CRT ? blindedRoot(parts.n, parts.e, parts.d) : rootByPrimes(parts);
  return {
    ...root,
    apply(input, random) {
      const output = root.apply(input, random);
      // One wrong result, from a fault or a factor that is not prime, would give the key away.
      if (equalBytes(publicKey.apply(output), input)) return output;
      wipe(output);
      return fail("MBEDTLS_ERR_RSA_VERIFY_FAILED", "The RSA key gave a wrong result.");
    },
  };
}
