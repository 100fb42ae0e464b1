// A blob is chunks, each within one page, and an index that is written last and makes them count.
// Chunks are numbered from 0 and from 128 in turn, so that the old stay whole beside the new.
import { concat, concatAll, dataView, wipe } from "@tinsel/core";
import { littleEndian } from "../bytes.ts";
import { BLOB_CHUNK, BLOB_INDEX, contentsOf, type Item, type ItemName, idOf } from "./item.ts";
import { full, type Log } from "./log.ts";
import { ENTRY_SIZE } from "./page.ts";

const MAX_CHUNKS = 127;
const SECOND_SET = 128;

/** The names of the chunks that an item stands for, if it is an index. */
export function chunksOf(item: Item | undefined): ItemName[] {
  const index = item?.type === BLOB_INDEX && contentsOf(item);
  if (!index) return [];
  const { namespace, key } = item;
  return Array.from({ length: index[4] }, (_, i) => ({ namespace, key, chunk: index[5] + i }));
}

/** Removes those of these chunks that exist. */
export function removeChunks(log: Log, names: readonly ItemName[]): void {
  for (const name of names) {
    const chunk = log.items.get(idOf(name));
    if (chunk?.type === BLOB_CHUNK) log.remove(chunk);
  }
}

/** The blob of an index, unless a part of it is missing or damaged. */
export function readBlob(log: Log, item: Item): Uint8Array | undefined {
  const index = contentsOf(item);
  const parts = chunksOf(item).map((name) => {
    const chunk = log.items.get(idOf(name));
    return chunk?.type === BLOB_CHUNK ? contentsOf(chunk) : undefined;
  });
  const blob = concatAll(parts.map((part) => part ?? []));
  wipe(...parts);
  const whole = index && parts.every(Boolean) && dataView(index).getUint32(0, true) === blob.length;
  if (!whole) wipe(blob);
  return whole ? blob : undefined;
}

/** Writes the chunks and then the index. The chunks that they replace are the caller's to remove. */
export function writeBlob(log: Log, name: ItemName, blob: Uint8Array): void {
  const [old] = chunksOf(log.items.get(idOf(name)));
  const first = old?.chunk === 0 ? SECOND_SET : 0;
  let [count, at] = [0, 0];
  do {
    if (count === MAX_CHUNKS) full();
    // Espressif's generator starts a blob even in a page's last entry, with an empty chunk.
    const room = log.reserve(blob.length ? 2 : 1, 1);
    const chunk = blob.subarray(at, at + (room - 1) * ENTRY_SIZE);
    log.put({ ...name, chunk: first + count++ }, BLOB_CHUNK, chunk);
    at += chunk.length;
  } while (at < blob.length);
  log.reserve(1);
  log.put(name, BLOB_INDEX, concat(littleEndian(blob.length, 4), [count, first]));
}
