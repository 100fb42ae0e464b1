import { closeSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { EMPTY, fail, isBytes, printable } from "@tinsel/core";
import { createStorage, type Storage, uidName } from "../storage.ts";
import { absolutePath, makeFolder, unless, withStatus } from "./host.ts";

/** Storage that holds a database open until it is disposed. */
export interface SqliteStorage extends Storage, Disposable {}

/** "PSAK", which marks a database as a key store, and the version of its layout. */
const APPLICATION_ID = 0x5053414b;
const VERSION = 1;

// A write-ahead log would keep destroyed keys, so the rollback journal stays. EXTRA syncs its removal.
const SETTINGS = `
  PRAGMA busy_timeout = 10000;
  PRAGMA synchronous = EXTRA;
  PRAGMA secure_delete = ON;`;

const SCHEMA = `
  BEGIN IMMEDIATE;
  CREATE TABLE IF NOT EXISTS its (uid TEXT PRIMARY KEY, flags INTEGER NOT NULL, data BLOB) WITHOUT ROWID;
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${VERSION};
  COMMIT;`;

const IDENTITY = `
  SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) AS tables
  FROM pragma_application_id, pragma_user_version`;

function openDatabase(path: string): DatabaseSync {
  const sqlite =
    process.getBuiltinModule?.("node:sqlite") ??
    fail(
      "PSA_ERROR_NOT_SUPPORTED",
      "This runtime has no SQLite. Use Bun 1.4, Deno 2.2, Node 22.13 or later.",
    );
  makeFolder(dirname(path));
  // SQLite would create the file readable by all. Its journal takes after this one.
  unless("EEXIST", () => closeSync(openSync(path, "wx", 0o600)));
  const database = new sqlite.DatabaseSync(path);
  try {
    database.exec(SETTINGS);
    const found = database.prepare(IDENTITY).get();
    if (found?.application_id === 0 && found.tables === 0) database.exec(SCHEMA);
    else if (found?.application_id !== APPLICATION_ID || found.user_version !== VERSION) {
      fail("PSA_ERROR_DATA_INVALID", `${printable(path)} is no key store of version ${VERSION}.`);
    }
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/**
 * Storage in one file, through the runtime's own SQLite. The file is created if it is missing.
 * Several processes may share it; each waits up to ten seconds for another's write.
 */
export function sqliteStorage(file: string | URL): SqliteStorage {
  const path = absolutePath(file);
  let database: DatabaseSync | undefined = withStatus(path, () => openDatabase(path));

  function query(sql: string, ...values: (string | number | Uint8Array)[]) {
    const open = database ?? fail("PSA_ERROR_BAD_STATE", "This storage was disposed.");
    // `all` runs a statement to its end, so that a failed commit is seen.
    return withStatus(path, () => open.prepare(sql).all(...values));
  }

  const storage = createStorage({
    read(uid) {
      const [row] = query("SELECT flags, data FROM its WHERE uid = ?", uidName(uid));
      if (!row) return undefined;
      // Some runtimes bind an empty array as NULL.
      const data = row.data ?? EMPTY;
      if (isBytes(data) && typeof row.flags === "number") return { data, flags: row.flags };
      return fail("PSA_ERROR_DATA_CORRUPT", `The entry ${uidName(uid)} is damaged.`);
    },
    write(uid, { data, flags }, replace) {
      const sql = `INSERT OR ${replace ? "REPLACE" : "IGNORE"} INTO its VALUES (?, ?, ?) RETURNING 1`;
      return query(sql, uidName(uid), flags, data).length > 0;
    },
    remove: (uid) => query("DELETE FROM its WHERE uid = ? RETURNING 1", uidName(uid)).length > 0,
    list: () =>
      query("SELECT uid FROM its")
        .filter(({ uid }) => /^[0-9a-f]{16}$/.test(String(uid)))
        .map(({ uid }) => BigInt(`0x${uid}`)),
  });

  return {
    ...storage,
    [Symbol.dispose]() {
      database?.close();
      database = undefined;
    },
  };
}
