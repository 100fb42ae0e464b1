import {
  bigintToBytes,
  bitLength,
  bytesToBigint,
  createPower,
  maskBelow,
  randomBelow,
  resize,
  subtract,
  trim,
} from "@tinsel/bignum";
import { MBEDTLS_DHM_ALT, MBEDTLS_MPI_MAX_SIZE } from "@tinsel/config";
import { checkBytes, fail, type Random, wipe } from "@tinsel/core";
import type { DhGroup } from "./groups.ts";

/** One side of an exchange. Disposing of it wipes the secret. */
export interface DhKeyPair {
  readonly engine: string;
  /** Padded to the length of `p`. */
  readonly publicKey: Uint8Array;
  /**
   * The shared secret, padded to the length of `p`. TLS 1.2 strips its leading zeros, which reveals
   * them to anyone who can time the hashing: there, use a key pair only once.
   */
  agree(peerPublicKey: Uint8Array): Uint8Array;
  [Symbol.dispose](): void;
}

const ONE = /* @__PURE__ */ Uint8Array.of(1);

function badInput(message: string): never {
  return fail("MBEDTLS_ERR_DHM_BAD_INPUT_DATA", message);
}

/** The mask of `1 < x < p - 1`, which rules out the subgroups of one and two elements. */
const inRange = (x: Uint8Array, p: Uint8Array): number =>
  maskBelow(ONE, x) & maskBelow(x, subtract(p, ONE));

const reducedGenerator = ({ p, g }: DhGroup): Uint8Array =>
  bigintToBytes(bytesToBigint(g) % bytesToBigint(p));

/**
 * Throws unless the prime is odd and within `MBEDTLS_MPI_MAX_SIZE`, and the reduced generator lies between 1
 * and `p - 1`. It does not test that `p` is prime, nor demand a least size.
 */
export function checkGroup({ p, g }: DhGroup): void {
  const [bits, most] = [bitLength(checkBytes(p, "The prime")), 8 * MBEDTLS_MPI_MAX_SIZE];
  if (bits > most) badInput(`The prime has ${bits} bits, above the limit of ${most}.`);
  if (bits < 3 || !(p[p.length - 1] & 1)) badInput("The prime must be odd and above 3.");
  const fits = bitLength(checkBytes(g, "The generator")) <= most;
  if (!fits || !inRange(reducedGenerator({ p, g }), p)) badInput("The generator is out of range.");
}

/** Throws unless a public key lies between 1 and `p - 1` (RFC 7919, 5.1). */
export function checkPublicKey(group: DhGroup, publicKey: Uint8Array): void {
  if (!inRange(checkBytes(publicKey, "The public key"), group.p)) {
    badInput("The Diffie-Hellman public key is out of range.");
  }
}

/** The key pair of a big-endian secret from 1 to `p - 2`, which it copies. */
export function keyPairFrom(group: DhGroup, secret: Uint8Array): DhKeyPair {
  checkGroup(group);
  const p = trim(group.p);
  checkBytes(secret, "The secret");
  if (!(~maskBelow(secret, ONE) & maskBelow(secret, subtract(p, ONE)))) {
    badInput("The Diffie-Hellman secret is out of range.");
  }
  const power = createPower(p, MBEDTLS_DHM_ALT);
  const exponent = resize(secret, Math.min(secret.length, p.length));
  const raise = (base: Uint8Array): Uint8Array => power.pow(resize(base, p.length), exponent);
  return {
    engine: power.engine,
    publicKey: raise(reducedGenerator(group)),
    agree(peerPublicKey) {
      checkPublicKey({ p, g: group.g }, peerPublicKey);
      const shared = raise(peerPublicKey);
      // SP 800-56A, 5.7.1.1.
      return maskBelow(ONE, shared) ? shared : badInput("The peer's key lies in a small subgroup.");
    },
    [Symbol.dispose]() {
      power[Symbol.dispose]();
      wipe(exponent);
    },
  };
}

/** A new key pair, whose secret has at most the group's `secretBits`. */
export function generateKeyPair(
  group: DhGroup,
  options: { readonly random?: Random } = {},
): DhKeyPair {
  checkGroup(group);
  const { p, secretBits = bitLength(p) } = group;
  if (!Number.isInteger(secretBits) || secretBits < 2) badInput("A secret has at least 2 bits.");
  const limit =
    secretBits < bitLength(p) ? bigintToBytes((1n << BigInt(secretBits)) - 1n) : subtract(p, ONE);
  // Only in a toy group, or with a generator of small order, can the first try fail.
  for (let tries = 0; tries < 32; tries++) {
    const secret = randomBelow(limit, options.random, 2);
    const pair = keyPairFrom(group, secret);
    wipe(secret);
    if (inRange(pair.publicKey, p)) return pair;
    pair[Symbol.dispose]();
  }
  return badInput("The generator lies in a small subgroup.");
}
