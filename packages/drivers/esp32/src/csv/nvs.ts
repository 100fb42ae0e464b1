// The input of Espressif's nvs_partition_gen.py.
import { fromBase64 } from "@tinsel/asn1";
import { fail, fromHex, fromUtf8, readText, TinselError, toBytes } from "@tinsel/core";
import { quoted } from "../errors.ts";
import type { Nvs } from "../nvs/nvs.ts";
import type { NvsValue } from "../nvs/values.ts";
import { badCsv, readRows } from "./rows.ts";

/** How to read the contents of an NVS partition. */
export interface NvsCsvOptions {
  /** Gives the file that a row of the type `file` names. Without it, such a row throws. */
  readonly readFile?: (path: string) => Uint8Array;
}

const ENCODINGS =
  "u8, i8, u16, i16, u32, i32, u64, i64, float, double, string, hex2bin, base64, binary";

/** Is it neither UTF-8 nor UTF-16? Which code page it is in cannot be known. */
const isLegacy = (file: string | Uint8Array): boolean =>
  typeof file !== "string" && !file.includes(0) && fromUtf8(file) === undefined;

const notUtf8 = (): never => badCsv("The text is in an unknown code page. Save it as UTF-8.");

/** A string keeps its line ends, as in Espressif's generator. Only its encoding is undone. */
function stringOf(source: string | Uint8Array): string {
  if (typeof source === "string") return source;
  if (isLegacy(source)) notUtf8();
  const text = fromUtf8(source);
  return text === undefined || text.includes("\0") ? readText(source) : text.replace(/^\ufeff/, "");
}

/** Messages leave the value out, since it may be a secret. */
function decode(type: string, source: string | Uint8Array): NvsValue {
  if (type === "binary") return { type: "blob", value: toBytes(source) };
  if (type === "string") return { type, value: stringOf(source) };
  const text = readText(source).trim();
  if (type === "hex2bin") return { type: "blob", value: fromHex(text.replace(/\s/g, "")) };
  if (type === "base64") return { type: "blob", value: fromBase64(text.replace(/\s/g, "")) };
  if (type === "float" || type === "double") {
    if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text))
      badCsv("Write a number such as -1.5.");
    return { type, value: Number(text) };
  }
  if (!/^[ui](8|16|32|64)$/.test(type)) badCsv(`The encoding is one of ${ENCODINGS}.`);
  if (!/^([+-]?\d{1,20}|0x[\da-f]{1,16})$/i.test(text))
    badCsv("Write a whole number, in digits alone.");
  return { type, value: BigInt(text) } as NvsValue;
}

/**
 * Adds the rows of a CSV file of Espressif's generator (`key,type,encoding,value`) to a partition.
 * On erased flash the result is the image that the generator makes. Rows before a faulty one stay.
 */
export function importNvsCsv(
  nvs: Nvs,
  csv: string | Uint8Array,
  options: NvsCsvOptions = {},
): void {
  const { readFile = () => badCsv("A row of the type file needs the option readFile.") } = options;
  const legacy = isLegacy(csv);
  const seen = new Set<string>();
  let namespace: string | undefined;

  function add(key: string, type: string, encoding: string, value: string): void {
    if (type === "namespace") {
      namespace = key;
      nvs.addNamespace(key);
      return;
    }
    if (type !== "data" && type !== "file") badCsv("The type is namespace, data or file.");
    const within = namespace ?? badCsv("A row of the type namespace must come first.");
    if (seen.has(`${within}\0${key}`)) badCsv("This namespace already has that key.");
    seen.add(`${within}\0${key}`);
    nvs.set(within, key, decode(encoding, type === "file" ? readFile(value.trim()) : value));
  }

  for (const { line, cells, overflows, spaced } of readRows(csv, [
    "key",
    "type",
    "encoding",
    "value",
  ])) {
    const [key, type, encoding] = cells.map((cell) => cell.trim());
    try {
      if (overflows) badCsv("There are too many cells. Put a value that has commas in quotes.");
      if (legacy && /[\x80-\xff]/.test(cells.join())) notUtf8();
      if (spaced && /^data (string|binary) {2}/i.test(`${type} ${encoding} ${cells[3]}`)) {
        badCsv("Is the space part of the value? Remove the spaces after the file's separators.");
      }
      add(key, type.toLowerCase(), encoding.toLowerCase(), cells[3]);
    } catch (error) {
      if (!(error instanceof TinselError)) throw error;
      fail(error.code, `Line ${line}, key ${quoted(key)}: ${error.message}`, error);
    }
  }
}
