// Montgomery multiplication, four rows at a time and two columns to a vector. Operands are below 4m
// and results below 2m, so nothing is ever subtracted.
import {
  type Callable,
  type Expr,
  type Func,
  i8x16,
  i32,
  i32x4,
  i64,
  i64x2,
  type Operand,
  op,
  v128,
} from "@tinsel/wasm-gen";
import { COLUMNS, loadShape, MODULUS, module, NEGATED_INVERSE } from "./layout.ts";

const FOUR = [0, 1, 2, 3];
const ZERO = v128.const(new Uint8Array(16));

/** Four limbs from `address` on, each in every lane of a vector. */
const loadRows = (f: Func, address: Expr): Expr[] =>
  FOUR.map((k) => f.local("v128", v128.load32_splat(address, 4 * k)));

/** A row, and the index of the first of the two limbs that its two low lanes multiply. */
type Term = readonly [row: Expr, limb: number];

/**
 * Adds each list of terms to one pair of columns, from the offset `column` on. Limbs are counted from
 * the address `base`, and each is loaded once.
 */
function addTerms(f: Func, column: Expr, base: Expr, pairs: readonly Term[][]): void {
  const limbs: Expr[] = [];
  pairs.forEach((terms, pair) => {
    const products = terms.map(([row, limb]) => {
      limbs[limb] ??= f.local("v128", v128.load64_zero(base, 4 * limb));
      return op("i64x2.extmul_low_i32x4_u", row, limbs[limb]);
    });
    const offset = COLUMNS + 16 * pair;
    const sum = products.reduce((a, b) => i64x2.add(a, b));
    f.emit(v128.store(column, i64x2.add(sum, v128.load(column, offset)), offset));
  });
}

/**
 * Adds the products of `rows` with a number that ends at the address `end`, for the columns from the
 * offset `first` on. In that column, row 0 meets the limb at `start`, and row k the limb k below.
 */
function addRows(f: Func, rows: Expr[], start: Operand, end: Expr, first: Expr): void {
  const column = f.local("i32", first);
  // Offsets cannot be negative, so limbs are counted from four below.
  const base = f.local("i32", i32.sub(start, 16));
  const last = f.local("i32", i32.sub(end, 16));
  const pairs = [4, 6].map((limb) => rows.map((row, k): Term => [row, limb - k]));
  f.while(i32.lt_u(base, last), () => {
    addTerms(f, column, base, pairs);
    f.set(column, i32.add(column, 32));
    f.set(base, i32.add(base, 16));
  });
  const tail = pairs.map((terms) => terms.filter(([, limb]) => limb < 4));
  f.if(i32.eq(base, last), () => addTerms(f, column, base, tail));
}

/** Passes each column's excess one place up, which leaves room for a second sum of products. */
function makeRoom(f: Func): void {
  const { length, width, mask } = loadShape(f);
  const masks = f.local("v128", i64x2.splat(mask));
  const below = f.local("v128", ZERO);
  const straddling = Array.from({ length: 16 }, (_, i) => 8 + i);
  f.for(0, i32.shl(length, 2), 64, (column) => {
    for (const offset of FOUR.map((k) => COLUMNS + 16 * k)) {
      const pair = f.local("v128", v128.load(column, offset));
      const excess = f.local("v128", i64x2.shr_u(pair, i32.wrap_i64(width)));
      f.emit(
        v128.store(
          column,
          i64x2.add(v128.and(pair, masks), i8x16.shuffle(straddling, below, excess)),
          offset,
        ),
      );
      f.set(below, excess);
    }
  });
}

/** Gives four columns' values, and leaves them zero. */
function takeColumns(f: Func, column: Expr): Expr[] {
  const values = FOUR.map((k) => f.local("i64", i64.load(column, COLUMNS + 8 * k)));
  f.emit(v128.store(column, ZERO, COLUMNS), v128.store(column, ZERO, COLUMNS + 16));
  return values;
}

/** Divides the columns by R modulo m, into `out`, and leaves them zero. */
const reduce = module.func("reduce", { params: { out: "i32" } }, (f, out) => {
  makeRoom(f);
  const { length, width, mask } = loadShape(f);
  const end = f.local("i32", i32.add(length, MODULUS));
  const half = f.local("i32", i32.shl(length, 1));
  const m = (k: number): Expr => i64.load32_u(MODULUS + 4 * k);
  const carry = f.local("i64", 0);
  // Four digits q at a time, add the multiple of m that clears the lower half.
  f.for(0, half, 32, (column) => {
    const q: Expr[] = [];
    takeColumns(f, column).forEach((value, k) => {
      f.set(
        carry,
        q.reduce((sum, digit, i) => i64.add(sum, i64.mul(digit, m(k - i))), i64.add(value, carry)),
      );
      q.push(f.local("i64", i64.and(i64.mul(carry, i64.load(NEGATED_INVERSE)), mask)));
      f.set(carry, i64.shr_u(i64.add(carry, i64.mul(q[k], m(0))), width));
    });
    const rows = q.map((digit) => f.local("v128", i32x4.splat(i32.wrap_i64(digit))));
    addRows(f, rows, MODULUS + 16, end, i32.add(column, 32));
  });
  f.for(half, i32.shl(half, 1), 32, (column) => {
    takeColumns(f, column).forEach((value, k) => {
      f.set(carry, i64.add(carry, value));
      f.emit(i64.store32(out, i64.and(carry, mask), 4 * k));
      f.set(carry, i64.shr_u(carry, width));
    });
    f.set(out, i32.add(out, 16));
  });
});

/** `out = a * b / R`. */
export const multiply: Callable = module.func(
  "multiply",
  { params: { out: "i32", a: "i32", b: "i32" } },
  (f, out, a, b) => {
    const { length } = loadShape(f);
    const end = f.local("i32", i32.add(b, length));
    f.for(0, length, 16, (i) => addRows(f, loadRows(f, i32.add(a, i)), b, end, i32.shl(i, 1)));
    f.emit(reduce(out));
  },
);

/** `a = a * a / R`, with each product of two different limbs formed once and doubled. */
export const square: Callable = module.func("square", { params: { a: "i32" } }, (f, a) => {
  const { length } = loadShape(f);
  const end = f.local("i32", i32.add(a, length));
  const firstLane = v128.const(Array.from({ length: 16 }, (_, i) => (i < 4 ? 255 : 0)));
  f.for(0, length, 16, (i) => {
    const at = f.local("i32", i32.add(a, i));
    const column = f.local("i32", i32.shl(i, 2));
    const rows = loadRows(f, at);
    const doubled = rows.map((row) => f.local("v128", i32x4.add(row, row)));
    // Row k joins in at the k-th pair of columns, where it meets itself once and the next limb twice.
    const joining = (k: number): Expr => i32x4.sub(doubled[k], v128.and(rows[k], firstLane));
    const diagonal = FOUR.map((pair) =>
      FOUR.slice(0, pair + 1).map((k): Term => [k < pair ? doubled[k] : joining(k), 2 * pair - k]),
    );
    addTerms(f, column, at, diagonal);
    addRows(f, doubled, i32.add(at, 32), end, i32.add(column, 64));
  });
  f.emit(reduce(a));
});
