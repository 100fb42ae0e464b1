// LM-OTS with the parameters LMOTS_SHA256_N32_W8 (RFC 8554, section 4).
import { checkBytes, concat, dataView, fail, type Random, uintToBytes, wipe } from "@tinsel/core";
import { sha256 } from "@tinsel/md";

/** The type code of LMOTS_SHA256_N32_W8. */
export const OTS_TYPE = 4;
export const HASH_SIZE = 32;
export const ID_SIZE = 16;

/** The type, the randomiser, and 34 chains: one for each byte of a digest and of its checksum. */
export const OTS_SIGNATURE_SIZE = 1124;
const CHAINS = 34;
const CHAIN_END = 255;

// What keeps the hashes of different roles apart.
const D_PBLC = 0x8080;
const D_MESG = 0x8181;

// The input of one step: key id (16), leaf (4), chain (2), step (1), value (32).
const CHAIN_AT = 21;
const STEP_AT = 22;
const VALUE_AT = 23;

/** Which one-time key: the key id I of its tree, and its number q. */
export interface Leaf {
  readonly keyId: Uint8Array;
  readonly leaf: number;
}

/** Throws `MBEDTLS_ERR_LMS_BAD_INPUT_DATA`. */
export function badInput(message: string): never {
  return fail("MBEDTLS_ERR_LMS_BAD_INPUT_DATA", message);
}

/** The big-endian 32-bit number at this offset. */
export const wordAt = (bytes: Uint8Array, at: number): number => dataView(bytes).getUint32(at);

/** How every hash of the RFC starts: the key id, a leaf's or node's number, and a role. */
export const prefix = (keyId: Uint8Array, number: number, role: number): Uint8Array =>
  concat(keyId, uintToBytes(number, 4), uintToBytes(role, 2));

/** How far the signer walks each chain: the message's digest, then its checksum. */
function positions(
  { keyId, leaf }: Leaf,
  randomiser: Uint8Array,
  message: string | Uint8Array,
): Uint8Array {
  const digest = sha256([prefix(keyId, leaf, D_MESG), randomiser, message]);
  return concat(
    digest,
    uintToBytes(
      digest.reduce((sum, byte) => sum + CHAIN_END - byte, 0),
      2,
    ),
  );
}

/** Takes the value of each chain from step `from` to step `to`, in place. */
function walk(
  { keyId, leaf }: Leaf,
  values: Uint8Array,
  from: (chain: number) => number,
  to: (chain: number) => number,
): Uint8Array {
  const input = concat(prefix(keyId, leaf, 0), new Uint8Array(1 + HASH_SIZE));
  const value = input.subarray(VALUE_AT);
  for (let chain = 0; chain < CHAINS; chain++) {
    input[CHAIN_AT] = chain;
    value.set(values.subarray(HASH_SIZE * chain, HASH_SIZE * (chain + 1)));
    for (let step = from(chain), end = to(chain); step < end; step++) {
      input[STEP_AT] = step;
      sha256(input, value);
    }
    values.set(value, HASH_SIZE * chain);
  }
  wipe(input);
  return values;
}

/** The starts of the chains, derived from a seed as in appendix A. */
function privateValues({ keyId, leaf }: Leaf, seed: Uint8Array): Uint8Array {
  const values = new Uint8Array(CHAINS * HASH_SIZE);
  const input = concat(prefix(keyId, leaf, 0), [0xff]);
  for (let chain = 0; chain < CHAINS; chain++) {
    input[CHAIN_AT] = chain;
    sha256([input, seed], values.subarray(HASH_SIZE * chain));
  }
  return values;
}

function hashOfEnds(leaf: Leaf, values: Uint8Array, from: (chain: number) => number): Uint8Array {
  return sha256([prefix(leaf.keyId, leaf.leaf, D_PBLC), walk(leaf, values, from, () => CHAIN_END)]);
}

/** The hash K in a leaf's public key (algorithm 1). */
export function publicHash(leaf: Leaf, seed: Uint8Array): Uint8Array {
  return hashOfEnds(leaf, privateValues(leaf, seed), () => 0);
}

/** The randomiser C of a signature. */
export function drawRandomiser(random: Random): Uint8Array {
  const randomiser = checkBytes(random(HASH_SIZE), "The randomness");
  return randomiser.length === HASH_SIZE
    ? randomiser
    : badInput("The generator gave the wrong length.");
}

/** Algorithm 3. The caller makes sure that it runs once for a leaf. */
export function signOnce(
  leaf: Leaf,
  seed: Uint8Array,
  randomiser: Uint8Array,
  message: Uint8Array,
): Uint8Array {
  const steps = positions(leaf, randomiser, message);
  const values = walk(
    leaf,
    privateValues(leaf, seed),
    () => 0,
    (chain) => steps[chain],
  );
  return concat(uintToBytes(OTS_TYPE, 4), randomiser, values);
}

/** The hash K that a signature implies (algorithm 4b), or `undefined` if it is malformed. */
export function impliedHash(
  leaf: Leaf,
  message: string | Uint8Array,
  signature: Uint8Array,
): Uint8Array | undefined {
  if (signature.length !== OTS_SIGNATURE_SIZE || wordAt(signature, 0) !== OTS_TYPE)
    return undefined;
  const steps = positions(leaf, signature.subarray(4, 4 + HASH_SIZE), message);
  return hashOfEnds(leaf, concat(signature.subarray(4 + HASH_SIZE)), (chain) => steps[chain]);
}
