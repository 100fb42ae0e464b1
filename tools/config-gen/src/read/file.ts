import { closeSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { messageOf, readText } from "@tinsel/core";
import type { Source } from "../c/preprocessor.ts";
import { LimitError } from "../diagnostics.ts";

/** Mbed TLS's own header, with all its documentation, is a seventh of this. */
const MAX_FILE = 2 ** 20;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
};

/** Whether the path leads to a plain file, rather than to a device or a pipe that might block. */
export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function readBounded(path: string): Uint8Array {
  const buffer = Buffer.allocUnsafe(MAX_FILE + 1);
  const descriptor = path === "-" ? 0 : openSync(path, "r");
  try {
    for (let length = 0; length <= MAX_FILE; ) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    throw new Error("it is too large: an option file may have 1 MiB");
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
}

/** A text file in whatever encoding it was saved, or stdin for `-`. */
export function readSource(path: string): Source {
  try {
    // DOS editors end a file with Ctrl-Z.
    const text = readText(readBounded(path)).replaceAll("\x1a", "");
    return { file: path, identity: isFile(path) ? realpathSync(path) : path, text };
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new LimitError(`Cannot read ${path}: ${reason}.`);
  }
}
