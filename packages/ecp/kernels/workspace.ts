import {
  type Callable,
  type Expr,
  i32,
  i32x4,
  type KernelModule,
  type Operand,
  op,
  v128,
} from "@tinsel/wasm-gen";
import { SLOT_SCALAR, SLOT_SIZE } from "../src/wasm/slots.ts";

const CAPACITY = 16384;

/** The bytes that `size` takes up in whole vectors. */
export const padded = (size: number): number => Math.ceil(size / 16) * 16;

/** The offset of each vector in `size` bytes. */
export const vectors = (size: number): number[] =>
  Array.from({ length: padded(size) / 16 }, (_, i) => 16 * i);

/** A kernel with one stretch of memory for everything that may be secret, slots first. */
export class Workspace {
  readonly module: KernelModule;
  readonly #shared = new Map<string, Callable>();
  #used = SLOT_SCALAR + SLOT_SIZE;

  constructor(module: KernelModule) {
    this.module = module;
    if (module.reserve(CAPACITY) !== 0) throw new Error("The workspace must come first.");
  }

  reserve(size: number): number {
    const address = this.#used;
    this.#used += padded(size);
    if (this.#used > CAPACITY) throw new Error("The workspace is full.");
    return address;
  }

  /** `KernelModule.func` for a function of `i32`s that is written when first asked for by name. */
  shared(
    name: string,
    params: readonly string[],
    body: Parameters<KernelModule["func"]>[2],
    result?: "i32",
  ): Callable {
    const signature = {
      params: Object.fromEntries(params.map((p) => [p, "i32" as const])),
      result,
    };
    const callable = this.#shared.get(name) ?? this.module.func(name, signature, body);
    this.#shared.set(name, callable);
    return callable;
  }

  /** Copies whole vectors. */
  copy(size: number, to: Operand, from: Operand): Expr {
    return this.shared(`copy${size}`, ["to", "from"], (f, target, source) => {
      for (const at of vectors(size)) f.emit(v128.store(target, v128.load(source, at), at));
    })(to, from);
  }

  /** Copies whole vectors under a true mask, and touches both sides either way. */
  copyIf(size: number, mask: Expr, to: number, from: number): Expr {
    return this.shared(`copyIf${size}`, ["mask", "to", "from"], (f, chosen, target, source) => {
      const lanes = f.local("v128", i32x4.splat(chosen));
      for (const at of vectors(size)) {
        const value = v128.bitselect(v128.load(source, at), v128.load(target, at), lanes);
        f.emit(v128.store(target, value, at));
      }
    })(mask, to, from);
  }

  /** Exports a function that wipes all that has been reserved so far. */
  exportWipe(name: string): void {
    this.module.func(name, { exported: true }, (f) => {
      f.emit(op("memory.fill", 0, i32.const(0), this.#used));
    });
  }
}
