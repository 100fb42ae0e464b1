import {
  closeSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import process from "node:process";
import { concatAll, fail, messageOf, printable, readText } from "@tinsel/core";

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

/** The bytes of a file, or of stdin for `-`. More than `limit` (64 MiB) is refused. */
export function readInput(path: string, limit: number = MAX_INPUT): Uint8Array {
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

/** Writes a file, or stdout for `-` or no path. A failure leaves a file that existed as it was. */
export function writeOutput(
  path: string | undefined,
  data: string | Uint8Array,
  { secret, force }: WriteOptions = {},
): void {
  if (path === undefined || path === "-") {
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

function replaceFile(path: string, data: string | Uint8Array, mode: number): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, data, { mode, flag: "wx" });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
