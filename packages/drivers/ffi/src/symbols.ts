// One description of a C function, which both runtimes' foreign function interfaces are given.

declare const pointerBrand: unique symbol;
declare const sizeBrand: unique symbol;

/** An address that is not null: a number on Bun and an opaque object on Deno. */
export type Pointer = { readonly [pointerBrand]: true };

/** A `size_t` or `long` in the form that keeps a call on the runtime's fast path. See `size()`. */
export type Size = { readonly [sizeBrand]: true };

/**
 * What each parameter type takes.
 *
 * An empty buffer may arrive as null, which several EVP calls read as a command: see `notNull()`.
 * On Deno the first crossing of a new array of 64 bytes or less costs over a microsecond, as V8
 * moves it off its heap, so hot paths copy short inputs into an array that they keep.
 */
export interface Parameters {
  int: number;
  uint: number;
  size: Size;
  pointer: Pointer | null;
  buffer: NodeJS.TypedArray;
  "buffer?": NodeJS.TypedArray | null;
}

/** What each result type gives. */
export interface Results {
  // A function without a result gives nothing that could be used.
  void: undefined;
  int: number;
  uint: number;
  size: number | bigint;
  pointer: Pointer | null;
}

/** A C function: `[["pointer", "buffer", "size"], "int"]`. */
export type Signature = readonly [parameters: readonly (keyof Parameters)[], result: keyof Results];

/** C functions by name. */
export type SymbolTable = Readonly<Record<string, Signature>>;

type Arguments<Types extends Signature[0]> = {
  -readonly [I in keyof Types]: Parameters[Types[I] & keyof Parameters];
};

/** The functions of a table, ready to call. */
export type Bound<Table extends SymbolTable> = {
  readonly [Name in keyof Table]: (...args: Arguments<Table[Name][0]>) => Results[Table[Name][1]];
};
