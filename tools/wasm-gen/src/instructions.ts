/** A folded WebAssembly text expression. */
export type Expr = string;

/** An expression, or a number that stands for a constant of the instruction's own type. */
export type Operand = Expr | number | bigint;

type Instructions<Name extends string> = Readonly<Record<Name, (...operands: Operand[]) => Expr>>;
type Loads<Name extends string> = Readonly<
  Record<Name, (address: Operand, offset?: number) => Expr>
>;
type Stores<Name extends string> = Readonly<
  Record<Name, (address: Operand, value: Operand, offset?: number) => Expr>
>;

/** An operand as an expression; a number becomes a constant of `type`. */
export function operand(type: string, value: Operand): Expr {
  return typeof value === "string" ? value : `(${type}.const ${value})`;
}

/** Any instruction by its text, for those that the tables below lack. Numbers are `i32`. */
export function op(name: string, ...operands: Operand[]): Expr {
  return `(${name} ${operands.map((value) => operand("i32", value)).join(" ")})`;
}

function table<Name extends string, T>(
  names: readonly Name[],
  make: (name: Name) => T,
): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, T>;
}

function instructions<Name extends string>(
  prefix: string,
  constants: string,
  names: readonly Name[],
): Instructions<Name> {
  return table(
    names,
    (name) =>
      (...operands: Operand[]) =>
        op(`${prefix}.${name}`, ...operands.map((value) => operand(constants, value))),
  );
}

function loads<Name extends string>(type: string, names: readonly Name[]): Loads<Name> {
  return table(
    names,
    (name) =>
      (address: Operand, offset = 0) =>
        op(`${type}.${name} offset=${offset}`, address),
  );
}

function stores<Name extends string>(type: string, names: readonly Name[]): Stores<Name> {
  return table(
    names,
    (name) =>
      (address: Operand, value: Operand, offset = 0) =>
        op(`${type}.${name} offset=${offset}`, address, operand(type, value)),
  );
}

const INTEGER = [
  "add",
  "sub",
  "mul",
  "and",
  "or",
  "xor",
  "shl",
  "shr_u",
  "shr_s",
  "rotl",
  "rotr",
  "eqz",
  "eq",
  "ne",
  "lt_u",
  "lt_s",
  "le_u",
  "le_s",
  "gt_u",
  "gt_s",
  "ge_u",
  "ge_s",
  "clz",
  "ctz",
] as const;
const LANEWISE = ["splat", "add", "sub", "mul", "neg", "shl", "shr_u", "shr_s", "eq"] as const;
const BITWISE = ["and", "or", "xor", "not", "andnot", "bitselect"] as const;

type Integer<Extra extends string> = Instructions<(typeof INTEGER)[number] | Extra> &
  Loads<"load" | "load8_u" | "load8_s" | "load16_u" | "load16_s"> &
  Stores<"store" | "store8" | "store16"> & { const(value: number | bigint): Expr };

function integer<Extra extends string>(type: string, extra: readonly Extra[]): Integer<Extra> {
  return {
    ...instructions(type, type, [...INTEGER, ...extra]),
    ...loads(type, ["load", "load8_u", "load8_s", "load16_u", "load16_s"]),
    ...stores(type, ["store", "store8", "store16"]),
    const: (value: number | bigint) => operand(type, value),
  };
}

export const i32: Integer<"wrap_i64"> = integer("i32", ["wrap_i64"]);

export const i64: Integer<"extend_i32_u" | "extend_i32_s"> &
  Loads<"load32_u" | "load32_s"> &
  Stores<"store32"> = {
  ...integer("i64", ["extend_i32_u", "extend_i32_s"]),
  ...loads("i64", ["load32_u", "load32_s"]),
  ...stores("i64", ["store32"]),
};

export const v128: Instructions<(typeof BITWISE)[number]> &
  Loads<"load" | "load32_splat" | "load64_splat" | "load32_zero" | "load64_zero"> &
  Stores<"store"> & { const(bytes: Iterable<number>): Expr } = {
  ...instructions("v128", "i32", BITWISE),
  ...loads("v128", ["load", "load32_splat", "load64_splat", "load32_zero", "load64_zero"]),
  ...stores("v128", ["store"]),
  const: (bytes: Iterable<number>) => `(v128.const i8x16 ${[...bytes].join(" ")})`,
};

type Lanes = Instructions<(typeof LANEWISE)[number]>;

export const i8x16: Omit<Lanes, "mul"> &
  Instructions<"swizzle"> & { shuffle(lanes: readonly number[], a: Expr, b: Expr): Expr } = {
  ...instructions("i8x16", "i32", [...LANEWISE, "swizzle"]),
  shuffle: (lanes: readonly number[], a: Expr, b: Expr) =>
    op(`i8x16.shuffle ${lanes.join(" ")}`, a, b),
};
export const i16x8: Lanes = instructions("i16x8", "i32", LANEWISE);
export const i32x4: Lanes = instructions("i32x4", "i32", LANEWISE);
export const i64x2: Lanes = instructions("i64x2", "i32", LANEWISE);
