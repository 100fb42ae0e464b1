// What PSA keeps of a key in hardware, in memory and in storage. None of it is secret:
//   version (1) | key block | high key block or 0xff | length (2, big-endian) | public key | DS data
import { concat, EMPTY, fail, uintToBytes } from "@tinsel/core";
import { checkKeyBlock } from "../chips.ts";
import type { EcdsaKeyBlocks } from "../hal.ts";

/** The way to a key in hardware. */
export interface Reference extends EcdsaKeyBlocks {
  /** In PSA's export format. */
  readonly publicKey: Uint8Array;
  readonly data: Uint8Array;
}

const VERSION = 1;
const NO_BLOCK = 0xff;
const HEADER_SIZE = 5;

export function writeReference(reference: EcdsaKeyBlocks & Partial<Reference>): Uint8Array {
  const { keyBlock, highKeyBlock, publicKey = EMPTY, data = EMPTY } = reference;
  const high = highKeyBlock === undefined ? NO_BLOCK : checkKeyBlock(highKeyBlock);
  const length = uintToBytes(publicKey.length, 2);
  return concat([VERSION, checkKeyBlock(keyBlock), high], length, publicKey, data);
}

export function readReference(material: Uint8Array): Reference {
  const [version, keyBlock, high] = material;
  const end = HEADER_SIZE + 256 * material[3] + material[4];
  if (version !== VERSION || !(end <= material.length)) {
    fail("PSA_ERROR_INVALID_ARGUMENT", "This is not a reference to a key of an ESP32.");
  }
  return {
    keyBlock: checkKeyBlock(keyBlock),
    highKeyBlock: high === NO_BLOCK ? undefined : checkKeyBlock(high),
    publicKey: material.subarray(HEADER_SIZE, end),
    data: material.subarray(end),
  };
}
