import { concat, copyBytes } from "@tinsel/core";
import type { Dice } from "../dice.ts";

/** The largest input that a mutation aims for. */
export const MAX_SIZE = 65536;

const EDGES = [0, 1, 2, 3, 4, 0x20, 0x2a, 0x2e, 0x30, 0x7f, 0x80, 0x81, 0x84, 0xfe, 0xff];

/** `bytes`, this many times over. */
export function repeated(bytes: Uint8Array, times: number): Uint8Array {
  return new Uint8Array(bytes.length * times).map((_, i) => bytes[i % bytes.length]);
}

/** A copy with a few bytes changed, and its length as it was. */
export function overwrite(dice: Dice, bytes: Uint8Array): Uint8Array {
  const copy = copyBytes(bytes);
  // Tags, versions and lengths come first.
  const at = dice.oneIn(3) ? dice.size(copy.length) - 1 : dice.below(copy.length);
  dice.pick<() => unknown>([
    () => copy.fill(copy[at] ^ (1 << dice.below(8)), at, at + 1),
    () => copy.fill(copy[at] + dice.pick([-2, -1, 1, 2]), at, at + 1),
    () => copy.fill(dice.below(256), at, at + 1),
    () => copy.fill(dice.pick(EDGES), at, at + 1),
    () => copy.fill(dice.pick([0, 0xff]), at, at + dice.size(8)),
  ])();
  return copy;
}

/** A changed copy, made with no regard to structure. */
export function mutateBytes(dice: Dice, bytes: Uint8Array): Uint8Array {
  if (bytes.length && dice.oneIn(2)) return overwrite(dice, bytes);
  const start = dice.below(bytes.length + 1);
  const end = start + dice.size(bytes.length - start);
  const [head, middle, tail] = [
    bytes.subarray(0, start),
    bytes.subarray(start, end),
    bytes.subarray(end),
  ];
  return dice.pick<() => Uint8Array>([
    () => concat(head),
    () => concat(head, tail),
    () => concat(middle, tail),
    () => concat(head, dice.bytes(dice.size(64)), middle, tail),
    () => concat(head, repeated(middle, dice.size(MAX_SIZE / (middle.length + 1))), tail),
    () => concat([0], bytes),
    () => new Uint8Array(bytes.length).fill(dice.pick([0, 0xff])),
    () => new Uint8Array(dice.below(3)).fill(dice.pick(EDGES)),
  ])();
}
