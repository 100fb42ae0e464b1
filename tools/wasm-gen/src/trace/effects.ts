// What each instruction lets an observer of timing see. One that is not listed here is refused.
import type { ValueType } from "../func.ts";
import type { Reader } from "./binary.ts";

/** What an instruction shows of its operands. */
export type Effect =
  | "nothing"
  /** Whether the top operand is zero. `select` counts, since a compiler may make a branch of it. */
  | "condition"
  /** The top operand: an address, or an index into a table of branches. */
  | "address"
  /** The address that lies under a value of this type. */
  | `address under ${ValueType}`
  | "copy"
  | "fill";

/** One instruction, as far as a trace cares. */
export interface Instruction {
  readonly effect: Effect;
  /** Does code begin after it that may or may not run? */
  readonly opensPath?: boolean;
}

type Row = readonly [
  first: number,
  last: number,
  skipImmediates: (code: Reader) => unknown,
  effect?: Effect,
  opensPath?: boolean,
];

const none = (): void => {};
const index = (code: Reader): number => code.number();
const memory = (code: Reader): number[] => [code.number(), code.number()];
const lane = (code: Reader): number => code.byte();
const labels = (code: Reader): number[] =>
  Array.from({ length: code.number() + 1 }, () => code.number());

// Left out on purpose: division and floating point, whose time depends on the operands; indirect
// calls, globals and a growing memory, which no kernel has.
const PLAIN: readonly Row[] = [
  [0x00, 0x01, none], // unreachable, nop
  [0x02, 0x03, index], // block, loop
  [0x04, 0x04, index, "condition", true], // if
  [0x05, 0x05, none, "nothing", true], // else
  [0x0b, 0x0b, none], // end
  [0x0c, 0x0c, index], // br
  [0x0d, 0x0d, index, "condition", true], // br_if
  [0x0e, 0x0e, labels, "address"], // br_table
  [0x0f, 0x0f, none], // return
  [0x10, 0x10, index], // call
  [0x1a, 0x1a, none], // drop
  [0x1b, 0x1b, none, "condition"], // select
  [0x20, 0x22, index], // local.get, set, tee
  [0x28, 0x29, memory, "address"], // loads
  [0x2c, 0x35, memory, "address"], // narrow loads
  [0x36, 0x36, memory, "address under i32"], // stores
  [0x37, 0x37, memory, "address under i64"],
  [0x3a, 0x3b, memory, "address under i32"], // narrow stores
  [0x3c, 0x3e, memory, "address under i64"],
  [0x41, 0x42, index], // constants
  [0x45, 0x5a, none], // comparisons
  [0x67, 0x6c, none], // i32.clz to mul
  [0x71, 0x7e, none], // i32.and to i64.mul
  [0x83, 0x8a, none], // i64.and to rotr
  [0xa7, 0xa7, none], // wrap
  [0xac, 0xad, none], // extend
  [0xc0, 0xc4, none], // sign extension
];

const BULK: readonly Row[] = [
  [10, 10, memory, "copy"],
  [11, 11, index, "fill"],
];

const VECTOR: readonly Row[] = [
  [0, 10, memory, "address"], // loads that fill, extend or splat
  [11, 11, memory, "address under v128"], // store
  [12, 13, (code) => code.take(16)], // const, shuffle
  [14, 18, none], // swizzle, splats
  [21, 30, lane], // extract and replace a lane
  [35, 64, none], // comparisons
  [77, 83, none], // bitwise
  [84, 91, (code) => [memory(code), lane(code)], "address under v128"], // load and store a lane
  [92, 93, memory, "address"], // loads that pad with zeros
  // Integer arithmetic, around the roundings of floating point.
  [96, 102, none],
  [107, 115, none],
  [118, 121, none],
  [123, 147, none],
  [149, 223, none],
];

const PREFIXED: Readonly<Record<number, readonly Row[] | undefined>> = { 252: BULK, 253: VECTOR };

/** Reads one instruction. It throws for any that is not known to take constant time. */
export function readInstruction(code: Reader): Instruction {
  const byte = code.byte();
  const prefixed = PREFIXED[byte];
  const opcode = prefixed ? code.number() : byte;
  const row = (prefixed ?? PLAIN).find((range) => opcode >= range[0] && opcode <= range[1]);
  if (!row) {
    const name = `0x${byte.toString(16)}${prefixed ? ` ${opcode}` : ""}`;
    throw new Error(`The instruction ${name} is not known to take constant time.`);
  }
  row[2](code);
  return { effect: row[3] ?? "nothing", opensPath: row[4] };
}
