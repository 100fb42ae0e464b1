import { concat } from "@tinsel/core";
import fc from "fast-check";
import { seededRandom } from "../../../tools/workspace/src/testing.ts";

export {
  needProgram,
  onEveryEngine,
  root,
  run,
  scratchFolder,
  seededRandom,
  thrownBy,
} from "../../../tools/workspace/src/testing.ts";

export const zeros = (length: number): Uint8Array => new Uint8Array(length);

/** A view of the same bytes that starts `offset` bytes into a `Buffer`, with `extra` behind them. */
export function unaligned(bytes: Uint8Array, offset: number, extra = 0): Uint8Array {
  return Buffer.from(concat(zeros(offset), bytes, zeros(extra)).buffer).subarray(offset);
}

/** The data cut into parts whose sizes cycle through `sizes`. */
export function cut(data: Uint8Array, sizes: readonly number[]): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let at = 0, i = 0; at < data.length; i++) {
    // Growing the parts keeps a long message quick.
    const size = sizes[i % sizes.length] + (i >> 1) ** 2;
    parts.push(data.subarray(at, at + size));
    at += size;
  }
  return parts;
}

/** Runs `check` on seeded cases: a source of bytes, a length, part sizes and an alignment. */
export function forCases(
  runs: number,
  maxLength: number,
  check: (given: {
    random: (length: number) => Uint8Array;
    length: number;
    sizes: number[];
    offset: number;
  }) => void,
): void {
  const cases = fc.record({
    random: fc.integer().map(seededRandom),
    length: fc.oneof(fc.nat(300), fc.nat(maxLength)),
    sizes: fc.array(fc.nat(70), { minLength: 1, maxLength: 5 }),
    offset: fc.nat(7),
  });
  fc.assert(fc.property(cases, check), { seed: 38, numRuns: runs });
}
