// Bernstein and Yang, "Fast constant-time gcd computation and modular inversion" (2019).
import { type Expr, type Func, i32, i64 } from "@tinsel/wasm-gen";
import { storeQuotient } from "./product.ts";
import { limbAt, loadLimbs, range, type Scaled, type Shape, storeCarried, total } from "./shape.ts";

/** The addresses of four elements, such that `f = d * x` and `g = e * x` up to one common factor. */
export type State = Readonly<Record<"f" | "g" | "d" | "e", number>>;

/**
 * How many batches of `width` division steps reach g = 0 from any start. With delta starting at 1/2,
 * (45907 * bits + 30179) / 19929 steps do (Wuille and Maxwell, "safegcd-bounds"): 591 for 256 bits.
 */
export function batchesOf({ bits, width }: Shape): number {
  return Math.ceil((45907 * bits + 30179) / 19929 / width);
}

/** Runs one batch on the lowest limbs alone, and gives its matrix, scaled by 2^width, as two rows. */
function divisionSteps(func: Func, shape: Shape, state: State, twoDelta: Expr): Expr[][] {
  const [f, g] = [state.f, state.g].map((at) => func.local("i64", limbAt(at, 0)));
  // Each row's two entries share a variable, 32 bits apart.
  const [fRow, gRow] = [1n, 1n << 32n].map((start) => func.local("i64", start));
  const [positive, odd, swap] = range(3).map(() => func.local("i64"));
  const negatedIf = (mask: Expr, value: Expr): Expr => i64.sub(i64.xor(value, mask), mask);
  func.for(0, shape.width, 1, () => {
    func.set(positive, i64.shr_s(i64.sub(0, twoDelta), 63));
    func.set(odd, i64.sub(0, i64.and(g, 1)));
    func.set(swap, i64.and(positive, odd));
    func.set(twoDelta, i64.add(negatedIf(swap, twoDelta), 2));
    for (const [first, second] of [
      [f, g],
      [fRow, gRow],
    ]) {
      func.set(second, i64.add(second, i64.and(negatedIf(positive, first), odd)));
      func.set(first, i64.add(first, i64.and(second, swap)));
    }
    func.set(g, i64.shr_s(g, 1));
    func.set(fRow, i64.shl(fRow, 1));
  });
  return [fRow, gRow].map((row) => {
    const left = func.local("i64", i64.extend_i32_s(i32.wrap_i64(row)));
    return [left, func.local("i64", i64.shr_s(i64.sub(row, left), 32))];
  });
}

/** Runs every batch. Then f is 1 or -1 unless x is 0, and d has grown by at most p in each. */
export function writeDivisionSteps(func: Func, shape: Shape, state: State): void {
  const twoDelta = func.local("i64", 1);
  func.for(0, batchesOf(shape), 1, () => {
    const matrix = divisionSteps(func, shape, state, twoDelta);
    for (const pair of [
      [state.f, state.g],
      [state.d, state.e],
    ]) {
      const limbs = pair.map((at) => loadLimbs(func, shape, at));
      for (const [i, row] of matrix.entries()) {
        const column = (k: number): Scaled[] =>
          k < shape.count ? row.map((entry, j) => [1, i64.mul(entry, limbs[j][k])]) : [];
        if (pair[0] === state.d) storeQuotient(func, shape, i32.const(pair[i]), column, 1);
        else {
          // The steps have made the lowest limb zero, so this division is exact.
          const columns = range(shape.count).map((k) => total(column(k + 1)));
          columns[0] = i64.add(columns[0], i64.shr_s(total(column(0)), shape.width));
          storeCarried(func, shape, pair[i], columns);
        }
      }
    }
  });
}
