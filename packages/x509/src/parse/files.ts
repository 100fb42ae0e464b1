// Finding objects in files.
import { type PemBlock, readBlocks } from "@tinsel/asn1";
import { isBytes, printable, TinselError } from "@tinsel/core";
import { badInput, refuse } from "../errors.ts";
import type { ParseOptions } from "../types.ts";
import { sequenceLength } from "./signed.ts";

/** How deep lists may lie in lists. */
const MAX_NESTING = 8;

/** A kind of object that files hold. */
export interface Format<T> {
  readonly kind: string;
  /** Its name in a sentence. */
  readonly what: string;
  readonly labels: RegExp;
  parse(der: Uint8Array, options?: ParseOptions): T;
}

/** An object of a file that could not be read. */
export interface BundleProblem {
  /** The line on which it starts; 1 in a DER file. */
  readonly line: number;
  /** Where a folder was read, the file's path. */
  readonly file?: string;
  readonly error: TinselError;
}

/** Splits DER objects that were joined. The padding of a flash partition or a C string may follow. */
function splitDer(bytes: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  let rest = bytes;
  do {
    // No certificate is short, which keeps text that starts with "0" in one piece.
    const length = (rest[1] > 127 && sequenceLength(rest)) || rest.length;
    if (length === bytes.length) return [bytes];
    parts.push(rest.subarray(0, length));
    rest = rest.subarray(length);
  } while (!rest.every((byte) => byte <= 32 || byte === 255));
  return parts;
}

/** The blocks of a file that can hold this format. There is at least one. */
function blocksFor(format: Format<unknown>, file: string | Uint8Array): PemBlock[] {
  const all = readBlocks(file);
  const blocks = all.filter(({ label }) => !label || format.labels.test(label));
  if (blocks.length) return blocks;
  const found = all.length
    ? `It holds PEM of the type ${printable(all[0].label)}.`
    : "Pass a file's contents, not its name, and DER as bytes.";
  return refuse("INVALID_FORMAT", `There is no ${format.what} in the input. ${found}`);
}

/** Adds a file's objects to `objects`. Each one that is bad goes to `onProblem`. */
function parseFile<T>(
  format: Format<T>,
  file: string | Uint8Array,
  options: ParseOptions,
  onProblem: (problem: BundleProblem) => void,
  objects: T[],
): void {
  const attempt = (line: number, read: () => void): void => {
    try {
      read();
    } catch (error) {
      if (!(error instanceof TinselError)) throw error;
      if (line > 1 && !error.code.includes("_PEM_"))
        error.message = `Line ${line}: ${error.message}`;
      onProblem({ line, error });
    }
  };
  const inPlace = options.copy === false && isBytes(file) && file[1] > 127 && sequenceLength(file);
  const blocks = inPlace ? [{ line: 1, decode: () => file }] : blocksFor(format, file);
  for (const { line, decode } of blocks) {
    let parts: Uint8Array[] = [];
    attempt(line, () => {
      parts = splitDer(decode());
    });
    for (const der of parts) {
      attempt(line, () =>
        objects.push(format.parse(der, { onExtension: options.onExtension, copy: false })),
      );
    }
  }
}

/** The first object of a file. Any bad one throws. */
export function firstOf<T>(format: Format<T>, file: unknown, options?: ParseOptions): T {
  return collect(format, file, options)[0] ?? badInput(`There is no ${format.what} in the list.`);
}

const rethrow = ({ error }: BundleProblem): never => {
  throw error;
};

/** The objects of any mix of files and parsed objects. By default, a bad one throws. */
export function collect<T>(
  format: Format<T>,
  input: unknown,
  options: ParseOptions = {},
  onProblem: (problem: BundleProblem) => void = rethrow,
): T[] {
  const objects: T[] = [];
  const add = (item: unknown, depth: number): void => {
    if (typeof item === "string" || isBytes(item))
      parseFile(format, item, options, onProblem, objects);
    else if ((item as { kind?: string } | undefined)?.kind === format.kind) objects.push(item as T);
    else if (Array.isArray(item) && depth < MAX_NESTING)
      for (const inner of item) add(inner, depth + 1);
    else badInput(`Expected a ${format.what}: PEM text, bytes, or a parsed one.`);
  };
  add(input, 0);
  return objects;
}
