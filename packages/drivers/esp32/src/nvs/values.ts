import { checkBytes, concat, copyBytes, dataView, toUtf8 } from "@tinsel/core";
import { badArgument, quoted } from "../errors.ts";
import { BLOB_INDEX, fromCString, SMALL_BLOB, STRING } from "./item.ts";

/** A value with its type. ESP-IDF 5 has no `float` or `double`. */
export type NvsValue =
  | {
      readonly type: "u8" | "i8" | "u16" | "i16" | "u32" | "i32" | "float" | "double";
      readonly value: number;
    }
  | { readonly type: "u64" | "i64"; readonly value: bigint }
  | { readonly type: "string"; readonly value: string }
  | { readonly type: "blob"; readonly value: Uint8Array };

/** The code of each type. That of a number has its size in the low four bits. */
const CODES: ReadonlyMap<NvsValue["type"], number> = /* @__PURE__ */ new Map([
  ["u8", 0x01],
  ["i8", 0x11],
  ["u16", 0x02],
  ["i16", 0x12],
  ["u32", 0x04],
  ["i32", 0x14],
  ["u64", 0x08],
  ["i64", 0x18],
  ["float", 0x24],
  ["double", 0x28],
  ["string", STRING],
  ["blob", BLOB_INDEX],
]);

/** One page, with the terminator. */
const MAX_STRING = 4000;
/** 127 pages. */
const MAX_BLOB = 508000;

const wrap = (type: string, size: number, value: bigint): bigint =>
  type[0] === "i" ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);

function encodeNumber(type: string, size: number, value: unknown): Uint8Array {
  const view = new DataView(new ArrayBuffer(8));
  const unfit = (): never => badArgument(`The value does not fit the type ${type}.`);
  if (type === "float" || type === "double") {
    if (typeof value !== "number" || Number.isNaN(value)) return unfit();
    if (type === "double") view.setFloat64(0, value, true);
    else if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) unfit();
    else view.setFloat32(0, value, true);
  } else {
    const whole = Number.isSafeInteger(value) ? BigInt(value as number) : value;
    if (typeof whole !== "bigint" || wrap(type, size, whole) !== whole) return unfit();
    view.setBigInt64(0, whole, true);
  }
  return new Uint8Array(view.buffer, 0, size);
}

/** The code of a value's type, and its bytes in a new array. */
export function encodeValue({ type, value }: NvsValue): [code: number, contents: Uint8Array] {
  const code = CODES.get(type) ?? badArgument(`NVS has no type ${quoted(type)}.`);
  if (type === "blob") {
    const { length } = checkBytes(value, "A blob");
    if (length > MAX_BLOB) badArgument(`A blob has at most ${MAX_BLOB} bytes, not ${length}.`);
    return [code, copyBytes(value)];
  }
  if (type !== "string") return [code, encodeNumber(type, code & 15, value)];
  const text = typeof value === "string" && !value.includes("\0") && toUtf8(value);
  return text && text.length < MAX_STRING
    ? [code, concat(text, [0])]
    : badArgument(`A string is text of under ${MAX_STRING} bytes, with no NUL. Use a blob.`);
}

/** The value of these bytes, unless the type is unknown. */
export function decodeValue(code: number, contents: Uint8Array): NvsValue | undefined {
  const type = code === SMALL_BLOB ? "blob" : [...CODES].find((row) => row[1] === code)?.[0];
  if (!type) return undefined;
  if (type === "blob") return { type, value: copyBytes(contents) };
  if (type === "string") return { type, value: fromCString(contents) };
  const view = dataView(contents);
  if (type === "float") return { type, value: view.getFloat32(0, true) };
  if (type === "double") return { type, value: view.getFloat64(0, true) };
  const value = wrap(type, code & 15, view.getBigUint64(0, true));
  return type === "u64" || type === "i64" ? { type, value } : { type, value: Number(value) };
}
