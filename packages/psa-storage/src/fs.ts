export { fileStorage } from "./fs/files.ts";
export { type SqliteStorage, sqliteStorage } from "./fs/sqlite.ts";
