// The transforms and products of FIPS 203 (algorithms 9 to 12), eight signed coefficients at a time.
import {
  type Expr,
  type Func,
  i8x16,
  i16x8,
  i32,
  i32x4,
  type KernelModule,
  op,
  v128,
} from "@tinsel/wasm-gen";
import { INVERSE_128, Q, zetas } from "../src/ring.ts";

/** A constant multiplier for each lane, beside the same in units of Q / 2^15. */
type Factor = readonly [plain: Expr, scaled: Expr];

/** For one lane: which of the zetas from some index on, and its sign. `undefined` means 1. */
type Choice = readonly [offset: number, sign: number] | undefined;

/** Q^-1 modulo 2^16. */
const Q_INVERSE = 62209;
const LANES = [0, 1, 2, 3, 4, 5, 6, 7];
const { add, sub, mul } = i16x8;

const centred = (value: number): number => (value > Q / 2 ? value - Q : value);
const scaled = (value: number): number => Math.round((value * 2 ** 15) / Q);
const lanes = (value: (lane: number) => number): Expr =>
  v128.const(new Uint8Array(Int16Array.from(LANES, value).buffer));
const all = (value: number): Expr => lanes(() => value);
const constant = (value: number): Factor => [all(centred(value)), all(scaled(centred(value)))];

/** Each lane from the one that `source` names: 0 to 7 are `a`'s and 8 to 15 `b`'s. */
const pick = (source: (lane: number) => number, a: Expr, b = a): Expr =>
  i8x16.shuffle(
    LANES.flatMap((lane) => [2 * source(lane), 2 * source(lane) + 1]),
    a,
    b,
  );

/** Barrett multiplication. Whatever `value` is, the result lies strictly between -Q and Q. */
function times(f: Func, value: Expr, [plain, ratio]: Factor): Expr {
  const x = f.local("v128", value);
  return sub(mul(x, plain), mul(op("i16x8.q15mulr_sat_s", x, ratio), all(Q)));
}

/** Brings coefficients into the range 0 to Q - 1. */
export function canonical(f: Func, value: Expr): Expr {
  const x = f.local("v128", times(f, value, constant(1)));
  return add(x, v128.and(i16x8.shr_s(x, 15), all(Q)));
}

/** Replaces each vector of a polynomial. `at` is its offset in bytes. */
export function mapVectors(
  f: Func,
  polynomial: Expr,
  change: (vector: Expr, at: Expr) => Expr,
): void {
  f.for(0, 512, 16, (at) => {
    const address = f.local("i32", i32.add(polynomial, at));
    f.emit(v128.store(address, change(f.local("v128", v128.load(address)), at)));
  });
}

/** Gives the factor that `choose` makes of the zetas from `index` on. */
type Zetas = (f: Func, index: Expr, choose: (lane: number) => Choice) => Factor;

function zetaTable(kernel: KernelModule): Zetas {
  const plain = zetas().map(centred);
  const tables = [kernel.data(plain), kernel.data(plain.map(scaled))];
  return (f, index, choose) => {
    const signs = lanes((lane) => choose(lane)?.[1] ?? 1);
    const [first, second] = constant(1).map((one, i) => {
      const loaded = v128.load32_zero(i32.shl(index, 1), tables[i]);
      return f.local(
        "v128",
        mul(
          pick((lane) => choose(lane)?.[0] ?? 8, loaded, one),
          signs,
        ),
      );
    });
    return [first, second];
  };
}

/** Runs a layer whose pairs lie `span` bytes apart, in different vectors. */
function wideLayer(
  f: Func,
  polynomial: Expr,
  span: Expr,
  nextZeta: () => Factor,
  butterfly: (low: Expr, high: Expr, zeta: Factor) => readonly [Expr, Expr],
): void {
  const at = f.local("i32", polynomial);
  f.doWhile(
    () => {
      const zeta = nextZeta();
      const middle = f.local("i32", i32.add(at, span));
      f.doWhile(
        () => {
          const far = f.local("i32", i32.add(at, span));
          const [low, high] = butterfly(
            f.local("v128", v128.load(at)),
            f.local("v128", v128.load(far)),
            zeta,
          );
          f.emit(v128.store(at, low), v128.store(far, high));
          f.set(at, i32.add(at, 16));
        },
        i32.lt_u(at, middle),
      );
      f.set(at, i32.add(at, span));
    },
    i32.lt_u(at, i32.add(polynomial, 512)),
  );
}

/** Counts `k` by `step`, and gives the zeta that it then names, in every lane. */
function zetaSequence(f: Func, table: Zetas, start: number, step: number): () => Factor {
  const k = f.local("i32", start - step);
  return () => {
    f.set(k, i32.add(k, step));
    return table(f, k, () => [0, 1]);
  };
}

/** The members of the pairs that lie `span` lanes apart, each in both lanes of its pair. */
const pairs = (x: Expr, span: number): [low: Expr, high: Expr] => [
  pick((lane) => lane & ~span, x),
  pick((lane) => lane | span, x),
];

/** Each layer adds less than Q to a coefficient's size, and 8Q fits in 16 signed bits. */
function ntt(f: Func, table: Zetas, polynomial: Expr): void {
  const nextZeta = zetaSequence(f, table, 1, 1);
  const span = f.local("i32", 256);
  f.doWhile(
    () => {
      wideLayer(f, polynomial, span, nextZeta, (low, high, zeta) => {
        const product = f.local("v128", times(f, high, zeta));
        return [add(low, product), sub(low, product)];
      });
      f.set(span, i32.shr_u(span, 1));
    },
    i32.ge_u(span, 16),
  );
  mapVectors(f, polynomial, (x, at) => {
    for (const apart of [4, 2]) {
      const first = i32.add(128 / apart, i32.shr_u(at, apart === 4 ? 4 : 3));
      const zeta = table(f, first, (lane) => [
        Math.floor(lane / (2 * apart)),
        lane & apart ? -1 : 1,
      ]);
      const [low, high] = pairs(x, apart);
      f.set(x, add(low, times(f, high, zeta)));
    }
    return times(f, x, constant(1));
  });
}

/** Every layer reduces both of its outputs. */
function inverseNtt(f: Func, table: Zetas, polynomial: Expr): void {
  mapVectors(f, polynomial, (x, at) => {
    for (const apart of [2, 4]) {
      const groups = 4 / apart;
      const first = i32.sub(256 / apart - groups, i32.shr_u(at, apart === 4 ? 4 : 3));
      const zeta = table(f, first, (lane) =>
        lane & apart ? [groups - 1 - Math.floor(lane / (2 * apart)), 1] : undefined,
      );
      const [low, high] = pairs(x, apart);
      f.set(
        x,
        times(
          f,
          add(
            high,
            mul(
              low,
              lanes((lane) => (lane & apart ? -1 : 1)),
            ),
          ),
          zeta,
        ),
      );
    }
    return x;
  });
  const nextZeta = zetaSequence(f, table, 31, -1);
  const span = f.local("i32", 16);
  f.doWhile(
    () => {
      wideLayer(f, polynomial, span, nextZeta, (low, high, zeta) => [
        times(f, add(low, high), constant(1)),
        times(f, sub(high, low), zeta),
      ]);
      f.set(span, i32.shl(span, 1));
    },
    i32.le_u(span, 256),
  );
  mapVectors(f, polynomial, (x) => times(f, x, constant(INVERSE_128)));
}

/** Four products of two-term polynomials. */
function product(f: Func, a: Expr, b: Expr, gamma: Factor): Expr {
  const dot = (x: Expr, y: Expr): Expr => op("i32x4.dot_i16x8_s", x, y);
  // Montgomery reduction leaves each 32-bit sum, over 2^16, in the high half of its lane.
  const [even, odd] = [times(f, b, gamma), pick((lane) => lane ^ 1, b)].map((other) => {
    const sum = f.local("v128", dot(a, other));
    return i32x4.sub(
      sum,
      dot(
        mul(sum, all(Q_INVERSE)),
        lanes((lane) => (lane & 1 ? 0 : Q)),
      ),
    );
  });
  return times(
    f,
    pick((lane) => (lane & 1 ? lane + 8 : lane + 1), even, odd),
    constant(2 ** 16 % Q),
  );
}

/** Adds `ntt`, `inverseNtt`, `multiplyAdd` and `add` to the kernel. */
export function addArithmetic(kernel: KernelModule): void {
  const table = zetaTable(kernel);
  const unary = { params: { polynomial: "i32" }, exported: true } as const;
  kernel.func("ntt", unary, (f, polynomial) => ntt(f, table, polynomial));
  kernel.func("inverseNtt", unary, (f, polynomial) => inverseNtt(f, table, polynomial));
  kernel.func(
    "multiplyAdd",
    { params: { out: "i32", a: "i32", b: "i32" }, exported: true },
    (f, out, a, b) =>
      mapVectors(f, out, (sum, at) => {
        const gamma = table(f, i32.add(64, i32.shr_u(at, 3)), (lane) =>
          lane & 1 ? [lane >> 2, lane & 2 ? -1 : 1] : undefined,
        );
        const [x, y] = [a, b].map((from) => f.local("v128", v128.load(i32.add(from, at))));
        return add(sum, product(f, x, y, gamma));
      }),
  );
  kernel.func(
    "add",
    { params: { out: "i32", a: "i32", sign: "i32" }, exported: true },
    (f, out, a, sign) =>
      mapVectors(f, out, (sum, at) => add(sum, mul(v128.load(i32.add(a, at)), i16x8.splat(sign)))),
  );
}
