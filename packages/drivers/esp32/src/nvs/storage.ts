// PSA's Internal Trusted Storage as ESP-IDF 6 keeps it: a blob for each uid, named in base 32, that
// holds a mark, the flags, the length and the data.
import { concat, copyBytes, dataView, type ErrorCode, fail, messageOf, wipe } from "@tinsel/core";
import { createStorage, type Entry, type Storage } from "@tinsel/psa-storage";
import { littleEndian } from "../bytes.ts";
import type { Nvs } from "./nvs.ts";

const NAMESPACE = "psa_its";
const MARK = 0x50534149;
const HEADER_SIZE = 12;
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

const keyOf = (uid: bigint): string =>
  Array.from(uid.toString(32).padStart(13, "0"), (it) => DIGITS[Number.parseInt(it, 32)]).join("");

const uidOf = (key: string): bigint =>
  [...key].reduce((uid, digit) => 32n * uid + BigInt(DIGITS.indexOf(digit)), 0n);

const STATUSES: Readonly<Record<string, ErrorCode>> = {
  TINSEL_ERR_NVS_FULL: "PSA_ERROR_INSUFFICIENT_STORAGE",
  TINSEL_ERR_BAD_ARGUMENT: "PSA_ERROR_INSUFFICIENT_STORAGE",
  TINSEL_ERR_NVS_DAMAGED: "PSA_ERROR_DATA_CORRUPT",
};

function asPsa<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const status = STATUSES[(error as { code?: string } | undefined)?.code ?? ""];
    return fail(status ?? "PSA_ERROR_STORAGE_FAILURE", messageOf(error), error);
  }
}

function readEntry(nvs: Nvs, key: string): Entry | undefined {
  const found = asPsa(() => nvs.get(NAMESPACE, key));
  if (!found) return undefined;
  const blob = found.type === "blob" ? found.value : new Uint8Array(0);
  const word = (at: number): number => dataView(blob).getUint32(at, true);
  try {
    if (blob.length < HEADER_SIZE || word(0) !== MARK || word(8) !== blob.length - HEADER_SIZE) {
      fail("PSA_ERROR_DATA_CORRUPT", `The NVS value ${key} is not an entry of PSA storage.`);
    }
    return { flags: word(4), data: copyBytes(blob.subarray(HEADER_SIZE)) };
  } finally {
    wipe(blob);
  }
}

/** Storage for `psa.cryptoInit` in the `psa_its` namespace, where ESP-IDF 6 has its keys. */
export function nvsStorage(nvs: Nvs): Storage {
  const keys = (): string[] => asPsa(() => nvs.keys(NAMESPACE));
  return createStorage({
    read: (uid) => readEntry(nvs, keyOf(uid)),
    write(uid, { data, flags }, replace) {
      if (!replace && keys().includes(keyOf(uid))) return false;
      const value = concat(...[MARK, flags, data.length].map((it) => littleEndian(it, 4)), data);
      try {
        asPsa(() => nvs.set(NAMESPACE, keyOf(uid), { type: "blob", value }));
      } finally {
        wipe(value);
      }
      return true;
    },
    remove: (uid) => asPsa(() => nvs.remove(NAMESPACE, keyOf(uid))),
    list: () =>
      keys()
        .filter((key) => /^[A-P][A-Z2-7]{12}$/.test(key))
        .map(uidOf),
  });
}
