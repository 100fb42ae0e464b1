// Multiplication by signed windows of five bits, for any group. No scalar steers a branch or an
// address: every window costs one addition, and a pass over its whole row of the table.
import { type Callable, type Expr, type Func, i32, i32x4, v128 } from "@tinsel/wasm-gen";
import { SLOT_SCALAR } from "../src/wasm/slots.ts";
import type { Register } from "./field/field.ts";
import { vectors, type Workspace } from "./workspace.ts";

const WIDTH = 5;
/** A row holds the multiples from 1 to 16. */
const ENTRIES = 1 << (WIDTH - 1);

/** A group's operations. Each works on the two registers, and takes no arguments but as stated. */
export interface Group {
  /** The bits in a scalar. Any below the order must work. */
  readonly scalarBits: number;
  readonly sum: Register;
  /** A point in the form that is best for adding. */
  readonly addend: Register;
  readonly generator: Register;
  /** The neutral element, as a sum and as an addend. */
  readonly zero: Register;
  readonly zeroAddend: Register;
  readonly double: Callable;
  /** Adds the addend. It may be wrong when that equals the sum. */
  readonly add: Callable;
  /** `add` for an addend that was normalised, or is neutral. */
  readonly addNormal: Callable;
  /** `add` for any two points. */
  readonly addAny: Callable;
  /** Writes the sum, as an addend, to the address given. */
  readonly toAddend: Callable;
  /** Negates the addend under the mask given. */
  readonly negateAddendIf: Callable;
  /** Makes the sum's z 1, or 0 for the point at infinity. */
  readonly normalise: Callable;
}

const windowsOf = ({ scalarBits }: Group): number => Math.ceil((scalarBits + 1) / WIDTH);

/** `(row, window)`: sets the addend to the multiple for one of the scalar's digits. */
function lookUp({ module }: Workspace, group: Group): Callable {
  const { addend, zeroAddend } = group;
  return module.func("lookUp", { params: { row: "i32", window: "i32" } }, (f, row, window) => {
    // Booth's recoding: the window's five bits and the one below give a digit from -16 to 16.
    const bit = f.local("i32", i32.add(i32.mul(window, WIDTH), 7));
    const bytes = i32.load16_u(i32.shr_u(bit, 3), SLOT_SCALAR - 1);
    const bits = f.local("i32", i32.shr_u(bytes, i32.and(bit, 7)));
    const negative = f.local("i32", i32.shr_s(i32.shl(bits, 31 - WIDTH), 31));
    const size = i32.shr_u(i32.add(i32.and(i32.xor(bits, negative), 2 * ENTRIES - 1), 1), 1);
    const wanted = f.local("v128", i32x4.splat(size));
    const chosen = vectors(addend.size).map((at) => f.local("v128", v128.load(zeroAddend.at, at)));
    f.for(1, ENTRIES + 1, 1, (multiple) => {
      const mask = f.local("v128", i32x4.eq(wanted, i32x4.splat(multiple)));
      for (const [i, vector] of chosen.entries()) {
        f.set(vector, v128.bitselect(v128.load(row, 16 * i), vector, mask));
      }
      f.set(row, i32.add(row, addend.size));
    });
    f.emit(...chosen.map((vector, i) => v128.store(addend.at, vector, 16 * i)));
    f.emit(group.negateAddendIf(negative));
  });
}

/** `(row, normal)`: fills a row with multiples of the sum, which ends as the last of them. */
function fillRow({ module }: Workspace, group: Group): Callable {
  return module.func("fillRow", { params: { row: "i32", normal: "i32" } }, (f, row, normal) => {
    f.emit(group.toAddend(group.addend.at));
    f.for(0, ENTRIES, 1, (i) => {
      f.if(i32.eq(i, 1), () => f.emit(group.double()));
      f.if(i32.gt_u(i, 1), () => f.emit(group.add()));
      f.if(normal, () => f.emit(group.normalise()));
      f.emit(group.toAddend(i32.add(row, i32.mul(i, group.addend.size))));
    });
  });
}

/**
 * Exports `multiply` (the sum by the scalar), `multiplyBase`, `growTable`, and for sums of two
 * products `keep` and `addKept`.
 */
export function exportMultiplication(workspace: Workspace, group: Group): void {
  const { module } = workspace;
  const { sum, addend } = group;
  const [choose, fill] = [lookUp(workspace, group), fillRow(workspace, group)];
  const windows = windowsOf(group);
  const rowSize = ENTRIES * addend.size;
  const setSum = (from: number): Expr => workspace.copy(sum.size, sum.at, from);
  const addIf = (f: Func, distinct: Expr, add: Callable): void =>
    f.if(
      distinct,
      () => f.emit(add()),
      () => f.emit(group.addAny()),
    );

  const row = workspace.reserve(rowSize);
  const multiply = module.func("multiply", { exported: true }, (f) => {
    f.emit(fill(row, 0), choose(row, windows - 1), setSum(group.zero.at), group.add());
    const window = f.local("i32", windows - 1);
    f.doWhile(() => {
      f.set(window, i32.sub(window, 1));
      f.for(0, WIDTH, 1, () => f.emit(group.double()));
      f.emit(choose(row, window));
      // The sum is 32 times something, and only at the last window can it wrap round to a digit.
      addIf(f, window, group.add);
    }, window);
  });

  // Row i holds multiples of 32^i times the generator, so that no doubling is left to do.
  const table = module.reserve(windows * rowSize);
  const [rowsBuilt, nextBase] = [module.reserve(4), module.reserve(sum.size)];
  const rowAt = (window: Expr): Expr => i32.add(table, i32.mul(window, rowSize));
  module.func("growTable", { result: "i32", exported: true }, (f) => {
    const built = f.local("i32", i32.load(rowsBuilt));
    f.if(i32.lt_u(built, windows), () => {
      f.if(
        built,
        () => f.emit(setSum(nextBase)),
        () => f.emit(setSum(group.generator.at)),
      );
      f.emit(fill(rowAt(built), 1), group.double(), workspace.copy(sum.size, nextBase, sum.at));
      f.emit(i32.store(rowsBuilt, i32.add(built, 1)));
    });
    f.emit(i32.eq(i32.load(rowsBuilt), windows));
  });

  module.func("multiplyBase", { exported: true }, (f) => {
    const byTable = (): void => {
      f.emit(setSum(group.zero.at));
      // The sum is smaller than any digit of the next row, so the two differ until they near the order.
      const belowOrder = Math.floor((group.scalarBits - 1) / WIDTH);
      f.for(0, windows, 1, (window) => {
        f.emit(choose(rowAt(window), window));
        addIf(f, i32.lt_u(window, belowOrder), group.addNormal);
      });
    };
    f.if(i32.eq(i32.load(rowsBuilt), windows), byTable, () =>
      f.emit(setSum(group.generator.at), multiply()),
    );
  });

  const kept = workspace.reserve(addend.size);
  module.func("keep", { exported: true }, (f) => f.emit(group.toAddend(kept)));
  module.func("addKept", { exported: true }, (f) => {
    f.emit(workspace.copy(addend.size, addend.at, kept), group.addAny());
  });
}
