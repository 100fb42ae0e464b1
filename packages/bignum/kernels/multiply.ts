// Montgomery multiplication, four rows at a time so that each limb and column is loaded once for four
// products. Operands are below 4m and results below 2m, so nothing is ever subtracted.
import { type Callable, type Expr, type Func, i32, i64, type Operand } from "@tinsel/wasm-gen";
import { COLUMNS, loadShape, MODULUS, module, NEGATED_INVERSE } from "./layout.ts";

const FOUR = [0, 1, 2, 3];

const sum = (...terms: Operand[]): Operand => terms.reduce((a, b) => i64.add(a, b));

const loadFour = (f: Func, address: Operand, offset = 0): Expr[] =>
  FOUR.map((k) => f.local("i64", i64.load(address, offset + 8 * k)));

const addToColumn = (column: Operand, k: number, value: Operand): Expr =>
  i64.store(column, i64.add(i64.load(column, COLUMNS + 8 * k), value), COLUMNS + 8 * k);

/**
 * Adds `rows` times the limbs from address `start` up to `end` into the columns from offset `first` on.
 * `pending` are sums already owed to the first three of them.
 */
function addRows(
  f: Func,
  rows: Expr[],
  start: Operand,
  end: Operand,
  first: Operand,
  pending: Operand[],
): void {
  const owed = pending.map((value) => f.local("i64", value));
  const column = f.local("i32", first);
  const limb = f.local("i64");
  f.for(start, end, 32, (at) => {
    for (const k of FOUR) {
      f.set(limb, i64.load(at, 8 * k));
      f.emit(addToColumn(column, k, i64.add(owed[0], i64.mul(rows[0], limb))));
      f.set(owed[0], i64.add(owed[1], i64.mul(rows[1], limb)));
      f.set(owed[1], i64.add(owed[2], i64.mul(rows[2], limb)));
      f.set(owed[2], i64.mul(rows[3], limb));
    }
    f.set(column, i32.add(column, 32));
  });
  f.emit(...owed.map((value, k) => addToColumn(column, k, value)));
}

/** Passes each column's excess one place up, which leaves room for a second sum of products. */
function makeRoom(f: Func): void {
  const { length, width, mask } = loadShape(f);
  const [excess, value] = [f.local("i64", 0), f.local("i64")];
  f.for(0, i32.shl(length, 1), 32, (column) => {
    for (const k of FOUR) {
      f.set(value, i64.load(column, COLUMNS + 8 * k));
      f.emit(i64.store(column, i64.add(i64.and(value, mask), excess), COLUMNS + 8 * k));
      f.set(excess, i64.shr_u(value, width));
    }
  });
}

/** Adds the multiple of m that clears the lower half of the columns. */
function clearLowerHalf(f: Func): void {
  const { length, width, mask } = loadShape(f);
  const end = f.local("i32", i32.add(length, MODULUS));
  const m = (k: number): Expr => i64.load(MODULUS + 8 * k);
  f.for(0, length, 32, (column) => {
    const q: Expr[] = [];
    /** The products so far of q and m's lowest four limbs that fall in column k. */
    const products = (k: number): Expr[] =>
      q.flatMap((row, i) => (k - i < 4 ? [i64.mul(row, m(k - i))] : []));
    const carry = f.local("i64", 0);
    for (const k of FOUR) {
      f.set(carry, sum(i64.load(column, COLUMNS + 8 * k), ...products(k), carry));
      f.emit(i64.store(column, 0, COLUMNS + 8 * k));
      q.push(f.local("i64", i64.and(i64.mul(carry, i64.load(NEGATED_INVERSE)), mask)));
      f.set(carry, i64.shr_u(i64.add(carry, i64.mul(q[k], m(0))), width));
    }
    const pending = [sum(...products(4), carry), sum(...products(5)), sum(...products(6))];
    addRows(f, q, MODULUS + 32, end, i32.add(column, 32), pending);
  });
}

/** Divides the columns by R modulo m, into `out`, and leaves them zero. */
const reduce = module.func("reduce", { params: { out: "i32" } }, (f, out) => {
  makeRoom(f);
  clearLowerHalf(f);
  const { length, width, mask } = loadShape(f);
  const carry = f.local("i64", 0);
  f.for(length, i32.shl(length, 1), 32, (column) => {
    for (const k of FOUR) {
      f.set(carry, i64.add(carry, i64.load(column, COLUMNS + 8 * k)));
      f.emit(i64.store(column, 0, COLUMNS + 8 * k), i64.store(out, i64.and(carry, mask), 8 * k));
      f.set(carry, i64.shr_u(carry, width));
    }
    f.set(out, i32.add(out, 32));
  });
});

/** `out = a * b / R`. */
export const multiply: Callable = module.func(
  "multiply",
  { params: { out: "i32", a: "i32", b: "i32" } },
  (f, out, a, b) => {
    const { length } = loadShape(f);
    const end = f.local("i32", i32.add(b, length));
    f.for(0, length, 32, (i) => addRows(f, loadFour(f, i32.add(a, i)), b, end, i, [0, 0, 0]));
    f.emit(reduce(out));
  },
);

/** `a = a * a / R`, with each product of two different limbs formed once and doubled. */
export const square: Callable = module.func("square", { params: { a: "i32" } }, (f, a) => {
  const { length } = loadShape(f);
  const end = f.local("i32", i32.add(a, length));
  f.for(0, length, 32, (i) => {
    const at = f.local("i32", i32.add(a, i));
    const column = f.local("i32", i32.shl(i, 1));
    const limbs = loadFour(f, at);
    const doubled = limbs.map((limb) => f.local("i64", i64.shl(limb, 1)));
    /** The products among these four limbs that fall in their column k. */
    const within = (k: number): Operand =>
      sum(
        ...FOUR.filter((j) => j <= k - j && k - j < 4).map((j) =>
          i64.mul(2 * j === k ? limbs[j] : doubled[j], limbs[k - j]),
        ),
      );
    f.emit(...FOUR.map((k) => addToColumn(column, k, within(k))));
    addRows(f, doubled, i32.add(at, 32), end, i32.add(column, 32), [4, 5, 6].map(within));
  });
  f.emit(reduce(a));
});
