import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import process from "node:process";
import { concatAll, fail, messageOf, printable, readText, TinselError } from "@tinsel/core";
import { UsageError } from "./output.ts";

const MAX_INPUT = 64 * 2 ** 20;
const STDIN = 0;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "it already exists. Add --force to replace it",
};

function fileError(verb: string, path: string, error: unknown): never {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return fail("TINSEL_ERR_FILE_IO", `Cannot ${verb} ${printable(path)}: ${reason}.`, error);
}

function readAll(descriptor: number, limit: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (let total = 0; total <= limit; ) {
    const chunk = new Uint8Array(65536);
    const length = readSync(descriptor, chunk);
    if (length === 0) return concatAll(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  throw new Error(`it is larger than ${limit} bytes`);
}

function readBytes(path: string, limit: number): Uint8Array {
  let descriptor = STDIN;
  try {
    if (path !== "-") descriptor = openSync(path, "r");
    return readAll(descriptor, limit);
  } catch (error) {
    return fileError("read", path, error);
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

let stdinWasRead = false;

/** The bytes of a file, or of stdin for `-`. More than `limit` (64 MiB) is refused. */
export function readInput(path: string, limit: number = MAX_INPUT): Uint8Array {
  const bytes = readBytes(path, limit);
  if (path !== "-") return bytes;
  // A terminal can be read again, but a pipe would pass for an empty file.
  if (stdinWasRead && bytes.length === 0) throw new UsageError("Only one file can be stdin.");
  stdinWasRead = true;
  return bytes;
}

/** Reads a file, and puts its name before whatever `parse` finds wrong with it. */
export function parseFile<T>(path: string, parse: (file: Uint8Array) => T): T {
  const file = readInput(path);
  try {
    return parse(file);
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
    return fail(error.code, `${printable(path)}: ${error.message}`, error.cause);
  }
}

/** The first line of a file. Passwords come this way, since other users can see arguments. */
export function readPassword(path: string): string {
  return readText(readInput(path)).split("\n")[0];
}

/** How {@link writeOutput} treats its file. */
export interface WriteOptions {
  /** Only its owner may read it (mode 0600), from its first byte on. */
  readonly secret?: boolean;
  /** Replace a file that exists. A command that leaves this to the user calls it `--force`. */
  readonly force?: boolean;
}

/** Whether an output goes to a file, and not to stdout. */
export const isToFile = (path?: string): path is string => path !== undefined && path !== "-";

/** Refuses now a file that {@link writeOutput} would refuse only after the work is done. */
export function checkReplacing(path: string | undefined, { force }: WriteOptions): void {
  if (isToFile(path) && !force && existsSync(path) && statSync(path).isFile()) {
    fail("TINSEL_ERR_FILE_IO", `${printable(path)} already exists. Add --force to replace it.`);
  }
}

/** Writes a file, or stdout for `-` or no path. A failure leaves a file that existed as it was. */
export function writeOutput(
  path: string | undefined,
  data: string | Uint8Array,
  { secret, force }: WriteOptions = {},
): void {
  if (!isToFile(path)) {
    process.stdout.write(data);
    return;
  }
  const mode = secret ? 0o600 : 0o666;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) writeFileSync(path, data);
    else if (existing && force) replaceFile(realpathSync(path), data, mode & existing.mode);
    else writeFileSync(path, data, { mode, flag: "wx" });
  } catch (error) {
    fileError("write", path, error);
  }
}

/** Adds to the end of a file that holds secrets. If it is new, only its owner may read it. */
export function appendSecret(path: string, text: string): void {
  try {
    appendFileSync(path, text, { mode: 0o600 });
  } catch (error) {
    fileError("write", path, error);
  }
}

function replaceFile(path: string, data: string | Uint8Array, mode: number): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, data, { mode, flag: "wx" });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
