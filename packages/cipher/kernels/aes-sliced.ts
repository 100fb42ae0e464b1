// AES on eight blocks at once, bitsliced. Vector i holds bit i of every byte; its byte 4 * row + column
// has one bit for each block. With a row to each 32-bit lane, MixColumns needs only lane shuffles.
import { readFileSync } from "node:fs";
import {
  type Callable,
  type Expr,
  type Func,
  i8x16,
  i32,
  i64x2,
  type KernelModule,
  v128,
} from "@tinsel/wasm-gen";
import { everyByte, permute, times, xor } from "./simd.ts";

/** The portable engine's S-box circuit, so that there is only one. */
const GATES = [
  ...readFileSync(new URL("../src/aes/sbox.ts", import.meta.url), "utf8").matchAll(
    /^ {2}(?:const (\w+)|planes\[(\d)\]) = (\w+) ([&^]) (\w+);/gm,
  ),
];

function substitute(f: Func, planes: Expr[]): Expr[] {
  const wires = Object.fromEntries(planes.map((plane, i) => [`x${7 - i}`, plane]));
  for (const [, name, plane, a, operator, b] of GATES) {
    const gate = operator === "&" ? v128.and : v128.xor;
    wires[name ?? plane] = f.local("v128", gate(wires[a], wires[b]));
  }
  return times(8, (i) => wires[i]);
}

const hold = (f: Func, values: Expr[]): Expr[] => values.map((value) => f.local("v128", value));

/** From columns to rows, and back. */
const flip = (i: number): number => 4 * (i & 3) + (i >> 2);

const rowsDown = (plane: Expr, rows: number): Expr => permute(plane, (i) => (i + 4 * rows) & 15);

function shiftRows(f: Func, planes: Expr[], direction: 1 | -1): Expr[] {
  const source = (i: number): number => (i & 12) | ((i + direction * (i >> 2)) & 3);
  return hold(
    f,
    planes.map((plane) => permute(plane, source)),
  );
}

/** Multiplies every byte by x. */
function double(planes: Expr[]): Expr[] {
  const top = planes[7];
  return planes.map((_, i) =>
    i === 0 ? top : (0x1b >> i) & 1 ? xor(planes[i - 1], top) : planes[i - 1],
  );
}

function mixColumns(f: Func, planes: Expr[]): Expr[] {
  const next = hold(
    f,
    planes.map((plane) => rowsDown(plane, 1)),
  );
  const pairs = hold(
    f,
    planes.map((plane, i) => xor(plane, next[i])),
  );
  return double(pairs).map((twice, i) => xor(twice, next[i], rowsDown(pairs[i], 2)));
}

/** The inverse polynomial is MixColumns's own times 4x^2 + 5. */
function unmixColumns(f: Func, planes: Expr[]): Expr[] {
  const pairs = hold(
    f,
    planes.map((plane) => xor(plane, rowsDown(plane, 2))),
  );
  const scaled = double(hold(f, double(pairs)));
  return mixColumns(
    f,
    hold(
      f,
      planes.map((plane, i) => xor(plane, scaled[i])),
    ),
  );
}

/** Undoes the S-box's linear map. */
function unmap(f: Func, planes: Expr[]): Expr[] {
  return hold(
    f,
    times(8, (i) => xor(...[7, 5, 2].map((ahead) => planes[(i + ahead) & 7]))),
  );
}

/** Swaps the index of a vector with the index of a bit within its byte. */
function transpose(f: Func, vectors: Expr[]): void {
  for (const [step, bits] of [
    [1, 0x55],
    [2, 0x33],
    [4, 0x0f],
  ]) {
    const mask = f.local("v128", everyByte(bits));
    for (const i of times(8, (n) => n).filter((n) => !(n & step))) {
      const [a, b] = [vectors[i], vectors[i + step]];
      const swap = f.local("v128", v128.and(xor(i64x2.shr_u(a, step), b), mask));
      f.set(a, xor(a, i64x2.shl(swap, step)));
      f.set(b, xor(b, swap));
    }
  }
}

/** The functions for eight blocks. Each takes `last`, the offset of the last round key. */
export interface SlicedAes {
  /** Spreads the round keys over the planes. */
  readonly slice: Callable;
  readonly encrypt: Callable;
  readonly decrypt: Callable;
}

/** Adds the functions to a kernel. They work in place on the 128 bytes at `batch`. */
export function slicedAes(
  module: KernelModule,
  roundKeys: number,
  slicedKeys: number,
  batch: number,
): SlicedAes {
  const signature = { params: { last: "i32" } } as const;

  const slice = module.func("slice", signature, (f, last) => {
    f.for(0, i32.add(last, 16), 16, (at) => {
      const key = f.local("v128", v128.load(at, roundKeys));
      f.set(key, permute(key, flip));
      for (let bit = 7; bit >= 0; bit--) {
        const plane = `(i8x16.lt_s ${key} ${everyByte(0)})`;
        f.emit(v128.store(i32.shl(at, 3), plane, slicedKeys + 16 * bit));
        f.set(key, i8x16.add(key, key));
      }
    });
  });

  /** Turns the batch into planes, or back. */
  const convert = module.func("convert", {}, (f) => {
    const vectors = hold(
      f,
      times(8, (i) => v128.load(batch + 16 * i)),
    );
    transpose(f, vectors);
    f.emit(...vectors.map((vector, i) => v128.store(batch + 16 * i, permute(vector, flip))));
  });

  type Rounds = (f: Func, state: Expr[], assign: (values: Expr[]) => void, end: Expr) => void;
  const keyed = (planes: Expr[], at: Expr | number): Expr[] =>
    planes.map((plane, i) => xor(plane, v128.load(at, slicedKeys + 16 * i)));
  const onPlanes = (name: string, rounds: Rounds): Callable =>
    module.func(name, signature, (f, last) => {
      f.emit(convert());
      const state = hold(
        f,
        times(8, (i) => v128.load(batch + 16 * i)),
      );
      const assign = (values: Expr[]): void => {
        for (const [i, value] of hold(f, values).entries()) f.set(state[i], value);
      };
      rounds(f, state, assign, f.local("i32", i32.shl(last, 3)));
      f.emit(...state.map((plane, i) => v128.store(batch + 16 * i, plane)), convert());
    });

  const encrypt = onPlanes("encryptBatch", (f, state, assign, end) => {
    f.for(0, end, 128, (at) => {
      f.if(at, () => assign(mixColumns(f, state)));
      assign(shiftRows(f, substitute(f, hold(f, keyed(state, at))), 1));
    });
    assign(keyed(state, end));
  });

  const decrypt = onPlanes("decryptBatch", (f, state, assign, at) => {
    assign(keyed(state, at));
    f.doWhile(() => {
      f.set(at, i32.sub(at, 128));
      assign(keyed(unmap(f, substitute(f, unmap(f, shiftRows(f, state, -1)))), at));
      f.if(at, () => assign(unmixColumns(f, state)));
    }, at);
  });

  return { slice, encrypt, decrypt };
}
