// What the two back ends ask of the file system.
import { closeSync, fsyncSync, mkdirSync, openSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { fail, messageOf, printable, TinselError } from "@tinsel/core";

/** The `ENOENT` or the like of a failed system call. */
const errnoOf = (error: unknown): string | undefined => (error as { code?: string }).code;

/** The result of `action`, or `undefined` if it fails with this errno. */
export function unless<T>(errno: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (errnoOf(error) === errno) return undefined;
    throw error;
  }
}

/** Runs `action` on the store at `path`, and gives a failure of the host its PSA status. */
export function withStatus<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof TinselError) throw error;
    const cause = `${errnoOf(error)} ${messageOf(error)}`;
    const message = printable(`Cannot use the key store ${path}: ${messageOf(error)}`);
    // Each runtime numbers SQLite's errors in its own way, but all pass its words on.
    if (/^(ENOSPC|EDQUOT|EFBIG) |database or disk is full/.test(cause)) {
      fail("PSA_ERROR_INSUFFICIENT_STORAGE", message, error);
    }
    const damaged = /disk image is malformed|malformed database|not a database/.test(cause);
    return fail(damaged ? "PSA_ERROR_DATA_CORRUPT" : "PSA_ERROR_STORAGE_FAILURE", message, error);
  }
}

/** A path that stays the same when the working folder changes. */
export function absolutePath(path: string | URL): string {
  if (path instanceof URL && path.protocol === "file:")
    return withStatus(path.href, () => resolve(fileURLToPath(path)));
  if (typeof path === "string" && path) return resolve(path);
  return fail("PSA_ERROR_INVALID_ARGUMENT", "The key store needs a path or a file URL.");
}

/** Makes the names in a folder durable. Windows cannot open a folder, and needs no such call. */
export function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  const descriptor = openSync(folder, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Durably creates a folder that only its owner can enter, unless it exists. */
export function makeFolder(folder: string): void {
  if (unless("ENOENT", () => statSync(folder))) return;
  makeFolder(dirname(folder));
  unless("EEXIST", () => mkdirSync(folder, 0o700));
  syncFolder(dirname(folder));
}
