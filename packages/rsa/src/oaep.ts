// RSAES-OAEP (RFC 8017, 7.1).
import {
  concat,
  defaultRandom,
  EMPTY,
  type Hash,
  maskEqual,
  maskEqualBytes,
  maskZero,
  select,
  wipe,
} from "@tinsel/core";
import { applyMask, checkHash, type RsaDecryptOptions, spareRoom, takeMessage } from "./padding.ts";
import type { RsaOperation, RsaOptions } from "./private-key.ts";
import type { RsaPublicKey } from "./public-key.ts";

/** The parameters of OAEP. */
export interface OaepOptions extends RsaOptions {
  /** Default: the label's hash. */
  readonly mgfHash?: Hash;
  /** Default: empty. */
  readonly label?: Uint8Array;
}

const halves = (block: Uint8Array, hash: Hash): [seed: Uint8Array, data: Uint8Array] => [
  block.subarray(1, 1 + hash.size),
  block.subarray(1 + hash.size),
];

/** Encrypts at most `key.size - 2 * hash.size - 2` bytes. */
export function encryptOaep(
  key: RsaPublicKey,
  hash: Hash,
  message: Uint8Array,
  options: OaepOptions = {},
): Uint8Array {
  checkHash(hash);
  const { mgfHash = hash, label = EMPTY, random = defaultRandom } = options;
  const zeros = new Uint8Array(spareRoom(key, message, 2 * hash.size + 2));
  const drawn = random(hash.size);
  const block = concat([0], drawn, hash(label), zeros, [1], message);
  const [seed, data] = halves(block, hash);
  applyMask(mgfHash, seed, data);
  applyMask(mgfHash, data, seed);
  const ciphertext = key.apply(block);
  wipe(drawn, block);
  return ciphertext;
}

/** Decrypts. Every kind of bad padding takes the same time and gives the same error. */
export function decryptOaep(
  key: RsaOperation,
  hash: Hash,
  ciphertext: Uint8Array,
  options: OaepOptions & RsaDecryptOptions = {},
): Uint8Array {
  checkHash(hash);
  const { mgfHash = hash, label = EMPTY } = options;
  spareRoom(key.publicKey, EMPTY, 2 * hash.size + 2);
  const block = key.apply(ciphertext, options);
  const [seed, data] = halves(block, hash);
  applyMask(mgfHash, data, seed);
  applyMask(mgfHash, seed, data);
  // Going backwards, the last byte seen that is not zero is the first, which must be 1.
  let start = 0;
  let marker = 0;
  for (let i = block.length - 1; i > 2 * hash.size; i--) {
    const zero = maskZero(block[i]);
    start = select(zero, start, i + 1);
    marker = select(zero, marker, block[i]);
  }
  const labelled = maskEqualBytes(data.subarray(0, hash.size), hash(label));
  return takeMessage(block, start, maskZero(block[0]) & labelled & maskEqual(marker, 1), options);
}
