// The two runtimes' foreign function interfaces behind one shape.
import type { Bound, Parameters, Pointer, Results, SymbolTable } from "./symbols.ts";

/** What the driver needs of a runtime. */
export interface Host {
  /** As Node names them: `"win32"`, `"x64"`. */
  readonly platform: string;
  readonly arch: string;
  /** Throws if the library or one of the symbols is missing. */
  open<Table extends SymbolTable>(path: string, table: Table): Bound<Table>;
  addressOf(buffer: NodeJS.TypedArray): bigint;
  toAddress(pointer: Pointer): bigint;
  fromAddress(address: bigint): Pointer;
  /** An environment variable, if it may be read without asking. */
  variable(name: string): string | undefined;
}

type TypeNames = Record<keyof Parameters | keyof Results, string>;

interface Loader {
  dlopen<Table extends SymbolTable>(path: string, symbols: object): { symbols: Bound<Table> };
}

interface BunFfi extends Loader {
  ptr(buffer: NodeJS.TypedArray): number;
}

interface BunGlobal {
  version: string;
  semver: { order(a: string, b: string): number };
}

interface DenoFfi extends Loader {
  build: { os: string; arch: string };
  permissions: { querySync(descriptor: object): { state: string; partial?: boolean } };
  env: { get(name: string): string | undefined };
  UnsafePointer: {
    of(buffer: NodeJS.TypedArray): Pointer;
    value(pointer: Pointer): bigint;
    create(address: bigint): Pointer;
  };
}

/** Libraries stay open for good: a runtime may unload one whose handle has been collected. */
const libraries: object[] = [];

function opener(loader: Loader, names: TypeNames, keys: readonly [string, string]): Host["open"] {
  return <Table extends SymbolTable>(path: string, table: Table) => {
    const symbols = Object.entries(table).map(([name, [parameters, result]]) => [
      name,
      { [keys[0]]: parameters.map((type) => names[type]), [keys[1]]: names[result] },
    ]);
    const library = loader.dlopen<Table>(path, Object.fromEntries(symbols));
    libraries.push(library);
    // A frozen copy has constant properties, which a JIT needs to call the functions directly.
    return Object.freeze({ ...library.symbols });
  };
}

function typeNames(size: string, nullableBuffer: string): TypeNames {
  const common = { void: "void", int: "i32", uint: "u32", pointer: "pointer", buffer: "buffer" };
  return { ...common, size, "buffer?": nullableBuffer };
}

function bunHost(ffi: BunFfi): Host {
  return {
    platform: process.platform,
    arch: process.arch,
    open: opener(ffi, typeNames("usize", "ptr"), ["args", "returns"]),
    addressOf: (buffer) => {
      // Asking for the ArrayBuffer moves a small array to memory that the collector leaves in place.
      void buffer.buffer;
      return BigInt(ffi.ptr(buffer));
    },
    toAddress: (pointer) => BigInt(pointer as unknown as number),
    fromAddress: (address) => Number(address) as unknown as Pointer,
    variable: (name) => process.env[name],
  };
}

function denoHost(deno: DenoFfi): Host | undefined {
  const granted = (descriptor: object): boolean => {
    const { state, partial } = deno.permissions.querySync(descriptor);
    return state === "granted" && !partial;
  };
  if (!granted({ name: "ffi" })) return undefined;
  const pointers = deno.UnsafePointer;
  return {
    // The first use of `process` would cost Deno half as long again as its start.
    platform: deno.build.os === "windows" ? "win32" : deno.build.os,
    arch: deno.build.arch === "aarch64" ? "arm64" : "x64",
    open: opener(deno, typeNames("usize", "buffer"), ["parameters", "result"]),
    addressOf: (buffer) => pointers.value(pointers.of(buffer)),
    toAddress: (pointer) => pointers.value(pointer),
    fromAddress: (address) => pointers.create(address),
    variable: (name) => (granted({ name: "env", variable: name }) ? deno.env.get(name) : undefined),
  };
}

/** This runtime's interface, if it has one that may be used without asking. */
export function findHost(): Host | undefined {
  const { Bun, Deno } = globalThis as { Bun?: BunGlobal; Deno?: DenoFfi };
  if (Deno) return denoHost(Deno);
  // Before 1.3.4, Bun garbles a pointer that fits in 32 bits, and the process crashes.
  if (!Bun || Bun.semver.order(Bun.version, "1.3.4") < 0) return undefined;
  const ffi = process.getBuiltinModule?.("bun:ffi") as BunFfi | undefined;
  return ffi && bunHost(ffi);
}
