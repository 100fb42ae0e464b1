// RFC 8032, sections 5.1.5 to 5.1.7. Its numbers are little-endian, and the group's big-endian.
import { bigintToBytes } from "@tinsel/bignum";
import { concat, type Ed25519Engine, EMPTY, equalBytes, wipe } from "@tinsel/core";
import { CURVE25519, type Edwards } from "@tinsel/ecp/internal";
import { sha512 } from "@tinsel/md";

/** Ed25519 over one engine's group. */
export function overGroup(group: Edwards): Ed25519Engine {
  const { multiplyAdd } = group.scalars;
  const radix = bigintToBytes((1n << 256n) % CURVE25519.n);

  /** The hash of the parts, as a number modulo the order. */
  function hashToScalar(...parts: Uint8Array[]): Uint8Array {
    const context = sha512.create();
    for (const part of parts) context.update(part);
    const digest = context.digest().reverse();
    context[Symbol.dispose]();
    const [high, low] = [digest.slice(0, 32), digest.slice(32)];
    const scalar = multiplyAdd(high, radix, low);
    wipe(digest, high, low);
    return scalar;
  }

  return {
    engine: group.engine,
    signer(seed) {
      const expanded = sha512(seed);
      expanded[0] &= 248;
      expanded[31] = (expanded[31] & 127) | 64;
      const [clamped, prefix] = [expanded.slice(0, 32).reverse(), expanded.slice(32)];
      const secret = multiplyAdd(EMPTY, EMPTY, clamped);
      wipe(expanded, clamped);
      const publicKey = group.multiplyBase(secret);
      return {
        publicKey,
        sign(message) {
          const nonce = hashToScalar(prefix, message);
          const commitment = group.multiplyBase(nonce);
          const s = multiplyAdd(hashToScalar(commitment, publicKey, message), secret, nonce);
          wipe(nonce);
          return concat(commitment, s.reverse());
        },
        [Symbol.dispose]: () => wipe(secret, prefix),
      };
    },
    verify(publicKey, message, signature) {
      const [commitment, s] = [signature.slice(0, 32), signature.slice(32).reverse()];
      const expected = group.commitment(s, hashToScalar(commitment, publicKey, message), publicKey);
      return !!expected && equalBytes(expected, commitment);
    },
  };
}
