import * as fs from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { pathToFileURL } from "node:url";
import { fromHex, toHex, toUtf8 } from "@tinsel/core";
import { memoryStorage, STORAGE_FLAG_WRITE_ONCE } from "@tinsel/psa-storage";
import { fileStorage, sqliteStorage } from "@tinsel/psa-storage/fs";
import { scratchFolder, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withStatus } from "../src/fs/host.ts";

const SECRET = toUtf8("a secret that must not linger");
const codeOf = (action) => thrownBy(action).code;
const modeOf = (path) => fs.statSync(path).mode & 0o777;

function database(context, path = join(scratchFolder(context), "new", "keys.db")) {
  const storage = sqliteStorage(path);
  context.onTestFinished(() => storage[Symbol.dispose]());
  return storage;
}

describe.for([
  ["memory", memoryStorage],
  ["files", (context) => fileStorage(join(scratchFolder(context), "new", "keys"))],
  ["SQLite", database],
])("%s", ([, open]) => {
  test("behaves as a map does", (context) => {
    const storage = open(context);
    const model = new Map();
    const uids = fc.constantFrom(1n, 0xffffff52n, 2n ** 63n, 2n ** 64n - 1n);
    const calls = fc.constantFrom("set", "create", "remove");
    const step = (call, uid, data) => {
      const refusal = {
        create: model.has(uid) && "ALREADY_EXISTS",
        remove: !model.has(uid) && "DOES_NOT_EXIST",
      }[call];
      if (refusal) expect(codeOf(() => storage[call](uid, data))).toBe(`PSA_ERROR_${refusal}`);
      else storage[call](uid, data);
      if (call === "remove") model.delete(uid);
      else if (!refusal) model.set(uid, toHex(data));
      data.fill(0);
      expect(new Map(storage.list().map((each) => [each, toHex(storage.get(each))]))).toEqual(
        model,
      );
    };
    fc.assert(fc.property(calls, uids, fc.uint8Array(), step), { numRuns: 40 });
  });

  test("keeps an empty entry, and a view of a larger buffer", (context) => {
    const storage = open(context);
    storage.set(1n, new Uint8Array(), 0x80000000);
    storage.set(2n, Buffer.from("abcdef").subarray(1, 5));
    expect(storage.getInfo(1n)).toEqual({ size: 0, flags: 0x80000000 });
    expect(storage.get(2n, 1, 2)).toEqual(toUtf8("cd"));
    expect(codeOf(() => storage.get(2n, 3, 2))).toBe("PSA_ERROR_INVALID_ARGUMENT");
  });

  test("never changes a write-once entry", (context) => {
    const storage = open(context);
    storage.set(1n, SECRET, STORAGE_FLAG_WRITE_ONCE);
    expect(codeOf(() => storage.set(1n, SECRET))).toBe("PSA_ERROR_NOT_PERMITTED");
    expect(codeOf(() => storage.remove(1n))).toBe("PSA_ERROR_NOT_PERMITTED");
  });

  test("refuses a bad uid and an oversized entry", (context) => {
    const storage = open(context);
    for (const uid of [1, -1n, 2n ** 64n, "../x"])
      expect(codeOf(() => storage.set(uid, SECRET))).toBe("PSA_ERROR_INVALID_ARGUMENT");
    expect(codeOf(() => storage.set(1n, new Uint8Array(2 ** 20 + 1)))).toBe(
      "PSA_ERROR_INSUFFICIENT_STORAGE",
    );
  });
});

describe("a folder", () => {
  test("holds Mbed TLS's files, for their owner alone", (context) => {
    const folder = join(scratchFolder(context), "keys");
    fileStorage(folder).set(0x2a00000001n, fromHex("c0ffee"), 0x100);
    const path = join(folder, "0000002a00000001.psa_its");
    expect(fs.readdirSync(folder)).toHaveLength(1);
    expect(toHex(fs.readFileSync(path))).toBe("50534100495453000300000000010000c0ffee");
    expect([modeOf(folder), modeOf(path)]).toEqual([0o700, 0o600]);
  });

  test("is not created by reading", (context) => {
    const folder = join(scratchFolder(context), "keys");
    expect(fileStorage(folder).list()).toEqual([]);
    expect(fs.existsSync(folder)).toBe(false);
  });

  test("loses the copy that a dead writer left when the entry is removed", (context) => {
    const folder = scratchFolder(context);
    const storage = fileStorage(folder);
    storage.create(1n, SECRET);
    fs.linkSync(join(folder, "0000000000000001.psa_its"), join(folder, "dead.psa_its.tmp"));
    storage.remove(1n);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test("reports a file that is cut short at any length, or too long, as corrupt", (context) => {
    const folder = scratchFolder(context);
    const storage = fileStorage(folder);
    storage.set(1n, fromHex("c0ffee"));
    const path = join(folder, "0000000000000001.psa_its");
    const whole = fs.readFileSync(path);
    for (const damaged of [
      ...Array.from(whole, (_, length) => whole.subarray(0, length)),
      Buffer.concat([whole, whole]),
    ]) {
      fs.writeFileSync(path, damaged);
      expect(codeOf(() => storage.get(1n))).toBe("PSA_ERROR_DATA_CORRUPT");
    }
  });

  test.skipIf(process.platform !== "linux")("calls a full device insufficient storage", () => {
    const write = () => withStatus("/dev/full", () => fs.writeFileSync("/dev/full", SECRET));
    expect(codeOf(write)).toBe("PSA_ERROR_INSUFFICIENT_STORAGE");
  });
});

describe("a database", () => {
  test("of version 1 opens", (context) => {
    const path = join(scratchFolder(context), "keys.db");
    fs.copyFileSync(new URL("fixtures/version-1.sqlite", import.meta.url), path);
    const storage = database(context, path);
    expect(storage.list()).toEqual([1n, 2n ** 64n - 1n]);
    expect(storage.get(1n)).toEqual(fromHex("c0ffee"));
    expect(storage.getInfo(2n ** 64n - 1n)).toEqual({ size: 2, flags: 1 });
  });

  test("is its owner's alone, and keeps no trace of a removed entry", (context) => {
    const folder = scratchFolder(context);
    const path = join(folder, "keys.db");
    const storage = database(context, path);
    storage.set(1n, SECRET);
    expect(fs.readFileSync(path).includes(SECRET)).toBe(true);
    storage.remove(1n);
    expect(fs.readFileSync(path).includes(SECRET)).toBe(false);
    expect([fs.readdirSync(folder), modeOf(path)]).toEqual([["keys.db"], 0o600]);
  });

  test("that is damaged, or someone else's, is refused and left alone", (context) => {
    const path = join(scratchFolder(context), "keys.db");
    const sample = fs.readFileSync(new URL("fixtures/version-1.sqlite", import.meta.url));
    const changed = (at, end) => Buffer.from(sample).fill(0x7f, at, end);
    // The header's mark, its user version, and the page with the entries.
    for (const [contents, status] of [
      [changed(0, 16), "CORRUPT"],
      [changed(60, 64), "INVALID"],
      [changed(4096), "CORRUPT"],
    ]) {
      fs.writeFileSync(path, contents);
      expect(codeOf(() => database(context, path).set(1n, SECRET))).toBe(
        `PSA_ERROR_DATA_${status}`,
      );
      expect(fs.readFileSync(path).equals(contents)).toBe(true);
    }
  });

  test("that SQLite finds full is insufficient storage", () => {
    const small = new DatabaseSync(":memory:");
    const fill = () =>
      small.exec("PRAGMA max_page_count = 2; CREATE TABLE t AS SELECT zeroblob(99999)");
    expect(codeOf(() => withStatus("small", fill))).toBe("PSA_ERROR_INSUFFICIENT_STORAGE");
    small.close();
  });

  test("cannot be used once disposed", (context) => {
    const storage = database(context);
    storage[Symbol.dispose]();
    expect(codeOf(storage.list)).toBe("PSA_ERROR_BAD_STATE");
  });
});

test("a store can be named by a file URL, and by no other", (context) => {
  const path = join(scratchFolder(context), "the keys");
  for (const open of [fileStorage, (name) => database(context, name)]) {
    const name = `${path}${open === fileStorage ? "" : ".db"}`;
    open(pathToFileURL(name)).set(1n, SECRET);
    expect(open(name).get(1n)).toEqual(SECRET);
    expect(codeOf(() => open(new URL("data:,keys")))).toBe("PSA_ERROR_INVALID_ARGUMENT");
  }
});
