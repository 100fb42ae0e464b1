import { type Callable, type Expr, type Func, i32 } from "@tinsel/wasm-gen";
import { padded, type Workspace } from "../workspace.ts";
import {
  type Bounds,
  boundsOfSum,
  checkProduct,
  checkReducible,
  checkStorable,
  REDUCED,
} from "./bounds.ts";
import { batchesOf, writeDivisionSteps } from "./inversion.ts";
import {
  writeFreeze,
  writeIsZero,
  writeNegateIf,
  writePack,
  writeReducedSum,
  writeSum,
  writeSwapIf,
  writeUnpack,
} from "./linear.ts";
import { writeProduct, writeSquare } from "./product.ts";
import { limbAt, limbsOf, type Shape, shapeOf } from "./shape.ts";

/** A number in Montgomery form at a fixed address. */
export interface Element extends Bounds {
  readonly at: number;
}

/** Reduced elements side by side, which are copied as one: a point. */
export interface Register {
  readonly at: number;
  readonly size: number;
  readonly parts: readonly Element[];
}

/** An element and the small number that it is multiplied by. */
export type Term = readonly [factor: number, element: Element];

/** Arithmetic modulo any odd prime: the one generator behind every curve's field and order. */
export class Field {
  readonly shape: Shape;
  readonly workspace: Workspace;
  /** The operand and the result of an inversion. */
  readonly inversion: Register;
  readonly #name: string;
  readonly #constants = new Map<string, Register>();

  constructor(workspace: Workspace, name: string, p: bigint) {
    this.shape = shapeOf(p);
    this.workspace = workspace;
    this.#name = name;
    this.inversion = this.register(2);
  }

  #registerAt(at: number, count: number): Register {
    const stride = 4 * this.shape.count;
    const parts = Array.from({ length: count }, (_, i) => ({ ...REDUCED, at: at + i * stride }));
    return { at, size: padded(count * stride), parts };
  }

  register(count: number): Register {
    return this.#registerAt(this.workspace.reserve(4 * this.shape.count * count), count);
  }

  /** Numbers as they are, from 0 to R - 1. */
  raw(...values: bigint[]): Register {
    const limbs = Int32Array.from(values.flatMap((value) => limbsOf(this.shape, value)));
    const register =
      this.#constants.get(`${values}`) ??
      this.#registerAt(this.workspace.module.data(limbs), values.length);
    this.#constants.set(`${values}`, register);
    return register;
  }

  /** Numbers in Montgomery form. */
  constants(...values: bigint[]): Register {
    const { p, radix } = this.shape;
    return this.raw(...values.map((value) => (((value * radix) % p) + p) % p));
  }

  constant(value: bigint): Element {
    return this.constants(value).parts[0];
  }

  /** p itself. Where its limbs are nearly all ones, taking it from a sum of two centres their limbs. */
  get modulus(): Element {
    const limbs = limbsOf(this.shape, this.shape.p).slice(0, -1);
    const unit = 2 ** this.shape.width;
    return {
      at: this.raw(this.shape.p).at,
      limbs: [Math.min(...limbs) / unit, Math.max(...limbs) / unit],
      value: [1, 1],
    };
  }

  /** The function of this name, which `write` makes the first time. */
  routine(
    name: string,
    params: readonly string[],
    write: (f: Func, shape: Shape, ...params: Expr[]) => void,
    result?: "i32",
  ): Callable {
    const body = (f: Func, ...values: Expr[]): void => write(f, this.shape, ...values);
    return this.workspace.shared(`${this.#name}.${name}`, params, body, result);
  }

  /** Arithmetic that is appended to a function's body. */
  in(f: Func): Formula {
    return new Formula(this, f);
  }
}

/** Each operation writes to `out`, which may be an operand, or else to a new element. */
export class Formula {
  readonly #field: Field;
  readonly #f: Func;

  constructor(field: Field, f: Func) {
    this.#field = field;
    this.#f = f;
  }

  #fresh(): Element {
    return this.#field.register(1).parts[0];
  }

  mul(a: Element, b: Element, out: Element = this.#fresh()): Element {
    checkProduct(this.#field.shape, a, b);
    this.#f.emit(this.#field.routine("mul", ["out", "a", "b"], writeProduct)(out.at, a.at, b.at));
    return { ...REDUCED, at: out.at };
  }

  square(a: Element, out: Element = this.#fresh()): Element {
    checkProduct(this.#field.shape, a, a);
    this.#f.emit(this.#field.routine("square", ["out", "a"], writeSquare)(out.at, a.at));
    return { ...REDUCED, at: out.at };
  }

  #combine(write: typeof writeSum, terms: readonly Term[], out: Element): void {
    const name = `${write.name}.${terms.map(([factor]) => factor).join(".")}`;
    const params = ["out", ...terms.map((_, i) => `term${i}`)];
    const routine = this.#field.routine(name, params, (f, shape, target, ...sources) =>
      write(
        f,
        shape,
        target,
        terms.map(([factor], i) => [factor, sources[i]]),
      ),
    );
    this.#f.emit(routine(out.at, ...terms.map(([, element]) => element.at)));
  }

  /** A sum without carries, which is cheap and good for a product or two. */
  sum(...terms: Term[]): Element {
    const out = { ...boundsOfSum(terms), at: this.#fresh().at };
    checkStorable(this.#field.shape, out);
    this.#combine(writeSum, terms, out);
    return out;
  }

  /** A sum that is as reduced as a product is. */
  reduce(terms: readonly Term[], out: Element = this.#fresh()): Element {
    checkReducible(this.#field.shape, boundsOfSum(terms));
    this.#combine(writeReducedSum, terms, out);
    return { ...REDUCED, at: out.at };
  }

  /** The mask of a reduced element being zero. */
  isZero(a: Element): Expr {
    if (a.limbs !== REDUCED.limbs) throw new RangeError("Only a reduced element can be tested.");
    return this.#field.routine("isZero", ["at"], writeIsZero, "i32")(a.at);
  }

  /** Negates under a true mask, in place, and reduces. */
  negateIf(mask: Expr, a: Element): Element {
    this.#f.emit(this.#field.routine("negateIf", ["mask", "at"], writeNegateIf)(mask, a.at));
    const either = ([, most]: readonly number[]): [number, number] => [-most, most];
    return this.reduce([[1, { at: a.at, limbs: either(a.limbs), value: either(a.value) }]], a);
  }

  /** Exchanges two reduced elements under a true mask. */
  swapIf(mask: Expr, a: Element, b: Element): void {
    this.#f.emit(this.#field.routine("swapIf", ["mask", "a", "b"], writeSwapIf)(mask, a.at, b.at));
  }

  #freeze(a: Element): void {
    this.#f.emit(this.#field.routine("freeze", ["at"], writeFreeze)(a.at));
  }

  /** R^2, a product with which leads into Montgomery form. */
  #squareOfRadix(): Element {
    return { ...this.#field.constant(this.#field.shape.radix), value: [0, 1] };
  }

  /** `1 / a`, and 0 for 0. */
  invert(a: Element): Element {
    const field = this.#field;
    const [input, output] = field.inversion.parts;
    this.reduce([[1, a]], input);
    this.#f.emit(
      field.routine("invert", [], (func, shape) => {
        const formula = field.in(func);
        const [f, d, e] = [field.raw(shape.p), field.raw(0n), formula.#squareOfRadix()].map(
          (start) => {
            const { at, size } = field.register(1);
            func.emit(field.workspace.copy(size, at, start.at));
            return at;
          },
        );
        formula.#freeze(input);
        writeDivisionSteps(func, shape, { f, g: input.at, d, e });
        const most = batchesOf(shape) + 1;
        const grown: Element = { at: d, limbs: [0, 1], value: [-most, most] };
        checkStorable(shape, grown);
        const negative = i32.shr_s(i32.wrap_i64(limbAt(f, shape.count - 1)), 31);
        formula.reduce([[1, formula.negateIf(negative, grown)]], output);
      })(),
    );
    return this.reduce([[1, output]]);
  }

  /** The number in a slot, which has no more bytes than p, as it is: not in Montgomery form. */
  unpack(slot: number): Element {
    const { bits, p } = this.#field.shape;
    const { at } = this.#fresh();
    this.#f.emit(this.#field.routine("unpack", ["out", "slot"], writeUnpack)(at, slot));
    return { at, limbs: [0, 1], value: [0, 256 ** Math.ceil(bits / 8) / Number(p)] };
  }

  /** Writes a reduced number that is not in Montgomery form to a slot, from 0 to p - 1. */
  pack(slot: number, plain: Element): void {
    this.#freeze(plain);
    this.#f.emit(this.#field.routine("pack", ["slot", "at"], writePack)(slot, plain.at));
  }

  /** Reads a slot into Montgomery form. */
  decode(slot: number, out?: Element): Element {
    return this.mul(this.unpack(slot), this.#squareOfRadix(), out);
  }

  /** Writes an element to a slot. */
  encode(slot: number, a: Element): void {
    this.pack(slot, this.mul(a, this.#field.raw(1n).parts[0]));
  }
}
