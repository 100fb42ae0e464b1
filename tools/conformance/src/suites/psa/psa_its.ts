import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { EMPTY, toUtf8 } from "@tinsel/core";
import type { Storage } from "@tinsel/psa-storage";
import { fileStorage } from "@tinsel/psa-storage/fs";
import type { Case } from "../../case.ts";
import { flipped } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { read, refused } from "./support/session.ts";

/** Runs a case on files in a folder of its own. The first argument is the uid. */
const onFiles =
  (run: (c: Case, storage: Storage, uid: bigint, folder: string) => void) => (c: Case) => {
    const folder = mkdtempSync(join(tmpdir(), "tinsel-its-"));
    try {
      run(c, fileStorage(folder), BigInt.asUintN(64, c.big(0)), folder);
    } finally {
      rmSync(folder, { recursive: true });
    }
  };

/** Sets the flags and the data that begin at this argument, and reads them back. */
function setAndGet(c: Case, storage: Storage, uid: bigint, at: number): void {
  const [flags, data] = read(c, "ib", at);
  storage.set(uid, data, flags);
  c.equal(storage.getInfo(uid).size, data.length);
  c.equal(storage.getInfo(uid).flags, flags);
  c.equal(storage.get(uid), data);
}

function checkGone(c: Case, storage: Storage, uid: bigint): void {
  for (const call of [storage.get, storage.getInfo, storage.remove])
    refused(c, "DOES_NOT_EXIST", () => call(uid));
}

export const suite: Suite = {
  functions: {
    set_get_remove: onFiles((c, storage, uid) => {
      setAndGet(c, storage, uid, 1);
      storage.remove(uid);
      checkGone(c, storage, uid);
    }),
    set_overwrite: onFiles((c, storage, uid) => {
      for (const at of [1, 3]) setAndGet(c, storage, uid, at);
    }),
    set_multiple: onFiles((c, storage, first) => {
      const uids = Array.from({ length: c.int(1) }, (_, i) => first + BigInt(i));
      for (const uid of uids) storage.set(uid, toUtf8(`entry ${uid}`));
      for (const uid of uids) {
        c.equal(storage.get(uid), toUtf8(`entry ${uid}`));
        storage.remove(uid);
        checkGone(c, storage, uid);
      }
    }),
    nonexistent: onFiles((c, storage, uid) => {
      if (c.int(1)) {
        storage.set(uid, EMPTY);
        storage.remove(uid);
      }
      checkGone(c, storage, uid);
    }),
    get_at: onFiles((c, storage, uid) => {
      const [data, offset, length, status] = read(c, "biii", 1);
      storage.set(uid, data);
      const part = c.status(status, () => storage.get(uid, offset, length));
      if (part) c.equal(part, data.subarray(offset, offset + length));
    }),
    get_fail: onFiles((c, storage, uid, folder) => {
      const [data, badMagic, cut, status] = read(c, "biii", 1);
      storage.set(uid, data);
      const path = join(folder, readdirSync(folder)[0]);
      if (badMagic) writeFileSync(path, flipped(readFileSync(path)));
      if (cut) writeFileSync(path, EMPTY);
      c.status(status, () => storage.get(uid));
      storage.remove(uid);
      c.equal(readdirSync(folder).length, 0, "The number of files left");
    }),
    set_fail: onFiles((c, storage, uid) => c.status(c.int(2), () => storage.set(uid, c.bytes(1)))),
  },
};
