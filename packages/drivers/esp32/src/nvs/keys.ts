// The keys of an encrypted partition: two of AES-256, for XTS.
import { checkBytes, concat, copyBytes, dataView, fail, wipe } from "@tinsel/core";
import { blank, crc32, isBlank, littleEndian } from "../bytes.ts";
import { badArgument } from "../errors.ts";
import { SECTOR_SIZE } from "./flash.ts";

const SIZE = 64;

/** Returns `keys` if they have the right length. */
export const checkKeys = (keys: Uint8Array): Uint8Array =>
  checkBytes(keys, "The keys").length === SIZE
    ? keys
    : badArgument("NVS keys are 64 bytes. readNvsKeys gets them from a key partition.");

/** The 64 bytes of keys in an `nvs_keys` partition. */
export function readNvsKeys(partition: Uint8Array): Uint8Array {
  const keys = checkBytes(partition, "The key partition").subarray(0, SIZE);
  if (partition.length >= SIZE + 4 && dataView(partition).getUint32(SIZE, true) === crc32(keys)) {
    return copyBytes(keys);
  }
  const why = isBlank(partition) ? "is empty" : "is damaged, or still under flash encryption";
  return fail("TINSEL_ERR_NVS_DAMAGED", `The NVS key partition ${why}.`);
}

/** An `nvs_keys` partition of these 64 random bytes. Only flash encryption protects it. */
export function writeNvsKeys(keys: Uint8Array): Uint8Array {
  const partition = blank(SECTOR_SIZE);
  partition.set(checkKeys(keys));
  partition.set(littleEndian(crc32(keys), 4), SIZE);
  return partition;
}

/** The keys of ESP-IDF's HMAC scheme, given HMAC-SHA-256 under the eFuse key. */
export function deriveNvsKeys(mac: (message: Uint8Array) => Uint8Array): Uint8Array {
  const halves = [0xaebe5a5a, 0xcedea5a5].map((seed) =>
    mac(concat(...Array<Uint8Array>(8).fill(littleEndian(seed, 4)))),
  );
  const keys = concat(...halves);
  wipe(...halves);
  return checkKeys(keys);
}
