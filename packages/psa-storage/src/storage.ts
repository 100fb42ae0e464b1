import { checkBytes, copyBytes, fail, wipe } from "@tinsel/core";

/** No flag: the entry may be replaced and removed. */
export const STORAGE_FLAG_NONE = 0;

/** The entry can never be replaced or removed. */
export const STORAGE_FLAG_WRITE_ONCE = 1;

/** The most bytes that one entry holds. */
export const MAX_ENTRY_SIZE: number = 1 << 20;

/** What is kept under one uid. */
export interface Entry {
  readonly data: Uint8Array;
  readonly flags: number;
}

/** A medium for entries. Each change is atomic, and durable by the time the call returns. */
export interface Backend {
  /** The entry, in memory that the caller may overwrite. `undefined` if there is none. */
  read(uid: bigint): Entry | undefined;
  /** Without `replace`, gives `false` and changes nothing if the uid is taken. */
  write(uid: bigint, entry: Entry, replace: boolean): boolean;
  /** Gives `false` if there was no such entry. */
  remove(uid: bigint): boolean;
  list(): Iterable<bigint>;
}

/** PSA's Internal Trusted Storage, with `create` and `list` added. A uid has 64 bits and is not 0. */
export interface Storage {
  /** Creates or replaces an entry. */
  set(uid: bigint, data: Uint8Array, flags?: number): void;
  /** Creates an entry, or throws `PSA_ERROR_ALREADY_EXISTS`. Of several who race, one succeeds. */
  create(uid: bigint, data: Uint8Array, flags?: number): void;
  /** An entry, or a range that lies within it. Throws `PSA_ERROR_DOES_NOT_EXIST` if there is none. */
  get(uid: bigint, offset?: number, length?: number): Uint8Array;
  /** An entry's size in bytes, and its flags. */
  getInfo(uid: bigint): { size: number; flags: number };
  /** Removes an entry, even a damaged one. */
  remove(uid: bigint): void;
  /** The uids in use, in ascending order. */
  list(): bigint[];
}

/** A uid as the 16 hexadecimal digits that Mbed TLS names its files with. */
export const uidName = (uid: bigint): string => uid.toString(16).padStart(16, "0");

const isUint = (value: number): boolean => value === value >>> 0;

function checkUid(uid: bigint): bigint {
  if (typeof uid === "bigint" && uid === BigInt.asUintN(64, uid)) return uid;
  return fail("PSA_ERROR_INVALID_ARGUMENT", "A uid is a bigint from 1 to 2^64 - 1.");
}

const missing = (uid: bigint): never =>
  fail("PSA_ERROR_DOES_NOT_EXIST", `The storage has no entry ${uidName(uid)}.`);

/** The ITS interface over a medium of your own. */
export function createStorage(backend: Backend): Storage {
  function inspect<T>(uid: bigint, look: (entry: Entry) => T): T {
    const entry = backend.read(checkUid(uid)) ?? missing(uid);
    try {
      return look(entry);
    } finally {
      wipe(entry.data);
    }
  }

  function checkChangeable(uid: bigint): void {
    let flags = STORAGE_FLAG_NONE;
    try {
      flags = inspect(uid, (entry) => entry.flags);
    } catch (error) {
      const { code } = error as { code?: string };
      if (code !== "PSA_ERROR_DOES_NOT_EXIST" && code !== "PSA_ERROR_DATA_CORRUPT") throw error;
    }
    if (flags & STORAGE_FLAG_WRITE_ONCE) {
      fail("PSA_ERROR_NOT_PERMITTED", `The entry ${uidName(uid)} is write-once.`);
    }
  }

  function write(uid: bigint, data: Uint8Array, flags: number, replace: boolean): void {
    if (!checkUid(uid)) fail("PSA_ERROR_INVALID_HANDLE", "The uid 0 is reserved.");
    if (!isUint(flags)) fail("PSA_ERROR_INVALID_ARGUMENT", "The flags must fit in 32 bits.");
    if (checkBytes(data, "The data").length > MAX_ENTRY_SIZE) {
      fail("PSA_ERROR_INSUFFICIENT_STORAGE", `An entry holds at most ${MAX_ENTRY_SIZE} bytes.`);
    }
    if (replace) checkChangeable(uid);
    if (!backend.write(uid, { data, flags }, replace)) {
      fail("PSA_ERROR_ALREADY_EXISTS", `The storage already has an entry ${uidName(uid)}.`);
    }
  }

  return {
    set: (uid, data, flags = STORAGE_FLAG_NONE) => write(uid, data, flags, true),
    create: (uid, data, flags = STORAGE_FLAG_NONE) => write(uid, data, flags, false),
    get: (uid, offset = 0, length) =>
      inspect(uid, ({ data }) => {
        const count = length ?? data.length - offset;
        if (!isUint(offset) || !isUint(count) || offset + count > data.length) {
          fail("PSA_ERROR_INVALID_ARGUMENT", `The range is outside these ${data.length} bytes.`);
        }
        return copyBytes(data.subarray(offset, offset + count));
      }),
    getInfo: (uid) => inspect(uid, ({ data, flags }) => ({ size: data.length, flags })),
    remove(uid) {
      checkChangeable(uid);
      if (!backend.remove(uid)) missing(uid);
    },
    list: () => [...backend.list()].sort((a, b) => (a < b ? -1 : 1)),
  };
}
