import { type Allocate, briefBytes, type ErrorCode, fail, type Hash, newBytes } from "@tinsel/core";

/** The most that a function with no smaller limit of its own derives at once: 16 MiB. */
export const MAX_LENGTH = 0x1000000;

/** Throws unless `value` is a whole number from `least` to `most`. `what` names it: "The length". */
export function checkRange(
  code: ErrorCode,
  what: string,
  value: number,
  least: number,
  most: number,
): void {
  if (!(Number.isInteger(value) && value >= least && value <= most)) {
    fail(code, `${what} must be a whole number from ${least} to ${most}.`);
  }
}

/** Returns `hash` if it is one. A look-up that found nothing is the usual mistake. */
export function checkHash(code: ErrorCode, hash: Hash): Hash {
  return hash?.size ? hash : fail(code, "Expected a hash, such as sha256.");
}

/** `length` bytes made of blocks. `next` overwrites its argument, the last block, with the next. */
export function joinBlocks(
  length: number,
  size: number,
  next: (block: Uint8Array, index: number) => void,
  allocate: Allocate = newBytes,
): Uint8Array {
  const output = allocate(length);
  const block = briefBytes(size);
  for (let at = 0; at < length; at += size) {
    next(block, at / size);
    for (let i = 0; i < size && at + i < length; i++) output[at + i] = block[i];
  }
  block.fill(0);
  return output;
}
