import { randomBelow } from "@tinsel/bignum";
import { copyBytes } from "@tinsel/core";
import * as dhm from "@tinsel/dhm";
import type { CreatedKey } from "../drivers/types.ts";
import { ALG_FFDH } from "../encodings/index.ts";
import { invalid } from "../errors.ts";
import type { KeyAttributes } from "../keys/attributes.ts";
import type { Key } from "../keys/key.ts";
import { random } from "../state.ts";
import { groupOf } from "./groups.ts";

/** The sizes of RFC 7919's groups, in bytes. */
const SIZES = [256, 384, 512, 768, 1024];

export function importDh({ type }: KeyAttributes, data: Uint8Array): CreatedKey {
  if (!SIZES.includes(data.length))
    invalid(`No Diffie-Hellman group has keys of ${data.length} bytes.`);
  const bits = 8 * data.length;
  const group = groupOf({ type, bits });
  // A private key has the same range as a public one.
  dhm.checkPublicKey(group, data);
  return { bits, material: copyBytes(data) };
}

export function generateDh(attributes: KeyAttributes): Uint8Array {
  const limit = copyBytes(groupOf(attributes).p);
  // The prime is odd, so this is one less.
  limit[limit.length - 1]--;
  return randomBelow(limit, random, 2);
}

const pairOf = (key: Key): dhm.DhKeyPair =>
  key.prepared(ALG_FFDH, () => dhm.keyPairFrom(groupOf(key.attributes), key.material));

export const dhPublicKey = (key: Key): Uint8Array => pairOf(key).publicKey;

export function agreeFfdh(key: Key, peerKey: Uint8Array): Uint8Array {
  const size = key.material.length;
  if (peerKey.length !== size) invalid(`The peer's key must have ${size} bytes.`);
  dhm.checkPublicKey(groupOf(key.attributes), peerKey);
  return pairOf(key).agree(peerKey);
}
