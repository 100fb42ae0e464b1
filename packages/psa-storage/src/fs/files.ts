import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { concat, dataView, fail, fromLatin1, printable, toUtf8, wipe } from "@tinsel/core";
import { createStorage, type Entry, MAX_ENTRY_SIZE, type Storage, uidName } from "../storage.ts";
import { absolutePath, makeFolder, syncFolder, unless, withStatus } from "./host.ts";

// A file is this mark, the size and the flags as little-endian 32-bit words, and the data.
const MAGIC = "PSA\0ITS\0";
const HEADER_SIZE = 16;

const ENTRY_NAME = /^[0-9a-f]{16}\.psa_its$/;
const DRAFT_SUFFIX = ".psa_its.tmp";

/** How often a write starts again after another process has swept its draft away. */
const ATTEMPTS = 64;

function encode({ data, flags }: Entry): Uint8Array {
  const file = concat(toUtf8(MAGIC), new Uint8Array(8), data);
  dataView(file).setUint32(8, data.length, true);
  dataView(file).setUint32(12, flags, true);
  return file;
}

function readEntry(path: string): Entry {
  const damaged = (): never =>
    fail(
      "PSA_ERROR_DATA_CORRUPT",
      `${printable(path)} is damaged. Restore it from a backup, or destroy that key.`,
    );
  const stats = fs.statSync(path);
  if (!stats.isFile() || stats.size > HEADER_SIZE + MAX_ENTRY_SIZE) damaged();
  const file = fs.readFileSync(path);
  const data = file.subarray(HEADER_SIZE);
  const marked = file.length >= HEADER_SIZE && fromLatin1(file.subarray(0, 8)) === MAGIC;
  if (marked && file.readUint32LE(8) === data.length) return { data, flags: file.readUint32LE(12) };
  wipe(file);
  return damaged();
}

function writeDurably(path: string, contents: Uint8Array): void {
  const descriptor = fs.openSync(path, "wx", 0o600);
  try {
    for (let at = 0; at < contents.length; ) {
      at += fs.writeSync(descriptor, contents, at, contents.length - at);
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Gives a finished draft its name in one step. Unlike a rename, a link fails if that is taken. */
function publish(draft: string, path: string, replace: boolean): boolean {
  const move = (): boolean => {
    (replace ? fs.renameSync : fs.linkSync)(draft, path);
    return true;
  };
  return unless("EEXIST", move) ?? false;
}

const removeIfThere = (path: string): void => unless("ENOENT", () => fs.unlinkSync(path));

/**
 * Storage in a folder, one file for each entry, just as Mbed TLS's `psa_its_file.c` keeps it. The
 * folder is created at the first write. Several processes may share it.
 */
export function fileStorage(directory: string | URL): Storage {
  const folder = absolutePath(directory);
  const pathOf = (uid: bigint): string => join(folder, `${uidName(uid)}.psa_its`);
  const names = (): string[] => unless("ENOENT", () => fs.readdirSync(folder)) ?? [];
  let swept = false;

  /** Drafts that a crash left behind hold keys. A live writer who loses one starts again. */
  function sweep(): void {
    for (const name of names()) if (name.endsWith(DRAFT_SUFFIX)) removeIfThere(join(folder, name));
    swept = true;
  }

  function writeFile(path: string, contents: Uint8Array, replace: boolean): boolean {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const draft = join(folder, randomUUID() + DRAFT_SUFFIX);
      try {
        writeDurably(draft, contents);
        const written = unless("ENOENT", () => publish(draft, path, replace));
        if (written !== undefined) return written;
      } finally {
        removeIfThere(draft);
      }
    }
    throw new Error("another process keeps removing temporary files");
  }

  function write(uid: bigint, entry: Entry, replace: boolean): boolean {
    // This comes first so that a taken uid is reported as such even when the disk is full.
    if (!replace && fs.existsSync(pathOf(uid))) return false;
    makeFolder(folder);
    if (!swept) sweep();
    const contents = encode(entry);
    try {
      const written = writeFile(pathOf(uid), contents, replace);
      syncFolder(folder);
      return written;
    } finally {
      wipe(contents);
    }
  }

  function remove(uid: bigint): boolean {
    const { nlink } = fs.lstatSync(pathOf(uid));
    // A second link is the draft of a writer that died just after publishing it.
    if (!swept || nlink > 1) sweep();
    fs.unlinkSync(pathOf(uid));
    syncFolder(folder);
    return true;
  }

  return createStorage({
    read: (uid) => withStatus(folder, () => unless("ENOENT", () => readEntry(pathOf(uid)))),
    write: (uid, entry, replace) => withStatus(folder, () => write(uid, entry, replace)),
    remove: (uid) => withStatus(folder, () => unless("ENOENT", () => remove(uid)) ?? false),
    list: () =>
      withStatus(folder, names)
        .filter((name) => ENTRY_NAME.test(name))
        .map((name) => BigInt(`0x${name.slice(0, 16)}`)),
  });
}
