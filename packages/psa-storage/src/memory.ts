import { copyBytes, wipe } from "@tinsel/core";
import { createStorage, type Entry, type Storage } from "./storage.ts";

const copyEntry = ({ data, flags }: Entry): Entry => ({ data: copyBytes(data), flags });

/** Storage that lasts as long as the object does. */
export function memoryStorage(): Storage {
  const entries = new Map<bigint, Entry>();
  const remove = (uid: bigint): boolean => {
    wipe(entries.get(uid)?.data);
    return entries.delete(uid);
  };
  return createStorage({
    read(uid) {
      const entry = entries.get(uid);
      return entry && copyEntry(entry);
    },
    write(uid, entry, replace) {
      if (!replace && entries.has(uid)) return false;
      remove(uid);
      entries.set(uid, copyEntry(entry));
      return true;
    },
    remove,
    list: () => entries.keys(),
  });
}
