import { type Expr, type Func, i32, i64 } from "@tinsel/wasm-gen";
import { limbAt, loadLimbs, range, type Scaled, type Shape, storeCarried, total } from "./shape.ts";

/** The products of limbs that make up each of the `2 * count` columns. */
type Columns = (column: number) => Scaled[];

/**
 * Stores `columns / R` modulo p, by Montgomery's reduction (1985), one column at a time. The result
 * differs from the true quotient by 0 to p.
 */
export function storeQuotient(
  f: Func,
  shape: Shape,
  out: Expr,
  columns: Columns,
  steps: number,
): void {
  const { count, width, mask, digits, negativeInverse } = shape;
  const multiples: Expr[] = [];
  const carry = f.local("i64", 0);
  const column = (k: number): Scaled[] => [
    ...columns(k),
    ...multiples.map((multiple, i): Scaled => [digits[k - i] ?? 0, multiple]),
  ];
  for (const k of range(steps)) {
    f.set(carry, total([...column(k), [k > 0 ? 1 : 0, carry]]));
    const multiple = f.local("i64", i64.and(total([[negativeInverse, carry]]), mask));
    multiples.push(multiple);
    // Where p is -1 modulo a limb, the shift alone takes the multiple away.
    const cleared = total([
      [1, carry],
      [digits[0] === -1n ? 0 : digits[0], multiple],
    ]);
    f.set(carry, i64.shr_s(cleared, width));
  }
  const upper = range(count).map((i) => total([...column(steps + i), [i === 0 ? 1 : 0, carry]]));
  storeCarried(f, shape, out, upper);
}

/** Stores the columns modulo `p = 2^bits - gap`, by adding what is above 2^bits back in below. */
function storeFolded(f: Func, shape: Shape, out: Expr, columns: Columns, gap: bigint): void {
  const { count, width, mask, bits } = shape;
  const spare = count * width - bits;
  const upper = range(count - 1).map((k) => f.local("i64", total(columns(count + k))));
  // A whole column times the gap would overflow, so each is split in two first.
  const folded = (k: number): Expr =>
    total([
      ...upper.slice(k, k + 1).map((column): Scaled => [1, i64.and(column, mask)]),
      ...(k > 0 ? [[1, i64.shr_s(upper[k - 1], width)] as const] : []),
    ]);
  const lower = (k: number): Expr => total([...columns(k), [gap << BigInt(spare), folded(k)]]);
  // With the top two columns done first, one pass of carries is enough.
  const second = f.local("i64", lower(count - 2));
  const top = f.local("i64", i64.add(lower(count - 1), i64.shr_s(second, width)));
  storeCarried(f, shape, out, [
    total([
      [1, lower(0)],
      [gap, i64.shr_s(top, width - spare)],
    ]),
    ...range(count - 2)
      .slice(1)
      .map(lower),
    i64.and(second, mask),
    i64.and(top, 2 ** (width - spare) - 1),
  ]);
}

function storeReduced(f: Func, shape: Shape, out: Expr, columns: Columns): void {
  if (shape.gap) storeFolded(f, shape, out, columns, shape.gap);
  else storeQuotient(f, shape, out, columns, shape.count);
}

/** The same columns as {@link storeQuotient} sums, by a loop over the limbs of `b`. */
function writeProductByRows(f: Func, shape: Shape, out: Expr, a: Expr, b: Expr): void {
  const { count, width, mask, digits, negativeInverse } = shape;
  const columns = range(count).map(() => f.local("i64", 0));
  f.for(0, 4 * count, 4, (offset) => {
    const limb = f.local("i64", limbAt(i32.add(b, offset), 0));
    const withRow = (j: number): Expr => i64.add(columns[j], i64.mul(limbAt(a, j), limb));
    const carry = f.local("i64", withRow(0));
    const multiple = f.local("i64", i64.and(total([[negativeInverse, carry]]), mask));
    f.set(
      carry,
      i64.shr_s(
        total([
          [1, carry],
          [digits[0], multiple],
        ]),
        width,
      ),
    );
    for (let j = 1; j < count; j++) {
      f.set(
        columns[j - 1],
        total([
          [1, withRow(j)],
          [digits[j], multiple],
          [j === 1 ? 1 : 0, carry],
        ]),
      );
    }
  });
  storeCarried(f, shape, out, columns);
}

/** Beyond this many products, JavaScriptCore runs a loop faster than it runs them unrolled. */
const MAX_UNROLLED = 500;

/** `out = a * b / R`. */
export function writeProduct(f: Func, shape: Shape, out: Expr, a: Expr, b: Expr): void {
  if (shape.count * (shape.count + shape.digits.filter(Boolean).length) > MAX_UNROLLED) {
    writeProductByRows(f, shape, out, a, b);
    return;
  }
  const [x, y] = [loadLimbs(f, shape, a), loadLimbs(f, shape, b)];
  const columns: Columns = (k) =>
    x.flatMap((limb, i): Scaled[] => (y[k - i] ? [[1, i64.mul(limb, y[k - i])]] : []));
  storeReduced(f, shape, out, columns);
}

/** `out = a * a / R`, taking each product of two different limbs once. */
export function writeSquare(f: Func, shape: Shape, out: Expr, a: Expr): void {
  const x = loadLimbs(f, shape, a);
  const twice = x.map((limb) => f.local("i64", i64.add(limb, limb)));
  const columns: Columns = (k) =>
    x.flatMap((limb, i): Scaled[] =>
      x[k - i] && i <= k - i ? [[1, i64.mul(2 * i < k ? twice[i] : limb, x[k - i])]] : [],
    );
  storeReduced(f, shape, out, columns);
}
