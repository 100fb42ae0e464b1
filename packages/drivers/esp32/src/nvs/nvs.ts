import { aes, xts } from "@tinsel/cipher";
import { fail, wipe } from "@tinsel/core";
import { badArgument, quoted } from "../errors.ts";
import { chunksOf, readBlob, removeChunks, writeBlob } from "./blob.ts";
import { checkSize, type Flash } from "./flash.ts";
import {
  BLOB_CHUNK,
  BLOB_INDEX,
  checkName,
  contentsOf,
  type Item,
  idOf,
  STRING,
  spanOf,
} from "./item.ts";
import { checkKeys } from "./keys.ts";
import { Log, type NvsProblem } from "./log.ts";
import { ENTRIES } from "./page.ts";
import { decodeValue, encodeValue, type NvsValue } from "./values.ts";

/** How to open a partition. */
export interface NvsOptions {
  /** The 64 bytes of an encrypted partition's keys. */
  readonly keys?: Uint8Array;
  /** Opens a damaged partition without what is damaged. The first change discards that for good. */
  readonly allowDamage?: boolean;
}

/** An NVS partition. A change is atomic, and in flash when it returns. Reading writes nothing. */
export interface Nvs extends Disposable {
  /** What `allowDamage` passed over. */
  readonly problems: readonly NvsProblem[];
  namespaces(): string[];
  /** The keys of a namespace, if it exists. */
  keys(namespace: string): string[];
  get(namespace: string, key: string): NvsValue | undefined;
  /** Adds or replaces a value, and its namespace if need be. The old value stays if this throws. */
  set(namespace: string, key: string, value: NvsValue): void;
  /** Gives `false` if there was no such value. */
  remove(namespace: string, key: string): boolean;
  /** Adds a namespace with nothing in it, unless it exists. */
  addNamespace(namespace: string): void;
}

const U8 = 0x01;
const MAX_NAMESPACE = 254;

function read(log: Log, item: Item): NvsValue | undefined {
  const contents = item.type === BLOB_INDEX ? readBlob(log, item) : contentsOf(item);
  const value = contents && decodeValue(item.type, contents);
  wipe(contents);
  return value;
}

/** The keys of a namespace. */
const itemsIn = (log: Log, namespace?: number): Item[] =>
  [...log.items.values()].filter((it) => it.namespace === namespace && it.type !== BLOB_CHUNK);

function numberOf(log: Log, namespace: string): number | undefined {
  const item = log.items.get(idOf({ namespace: 0, key: namespace }));
  return (item?.type === U8 && contentsOf(item)?.[0]) || undefined;
}

function find(log: Log, name: string, key: string): Item | undefined {
  const namespace = numberOf(log, name);
  return namespace ? log.items.get(idOf({ namespace, key })) : undefined;
}

/** Disowns values that cannot be read, and chunks that no index stands for. */
function audit(log: Log): void {
  const named = new Set([0, ...itemsIn(log, 0).map(({ key }) => numberOf(log, key))]);
  const all = [...log.items.values()];
  for (const item of all.filter(({ type }) => type !== BLOB_CHUNK)) {
    const value = read(log, item);
    if (value?.type === "blob") wipe(value.value);
    if (value && named.has(item.namespace)) continue;
    const page = item.page.number;
    const fault = value ? "has lost its namespace" : "is damaged";
    log.problems.push({ page, message: `The value ${quoted(item.key)} on page ${page} ${fault}.` });
    log.disown(item);
  }
  const owned = new Set([...log.items.values()].flatMap(chunksOf).map(idOf));
  for (const item of all) if (item.type === BLOB_CHUNK && !owned.has(idOf(item))) log.disown(item);
}

function ensureNamespace(log: Log, key: string): number {
  const known = numberOf(log, key);
  if (known) return known;
  const taken = new Set(itemsIn(log, 0).map((item) => numberOf(log, item.key)));
  let number = 1;
  while (taken.has(number)) number++;
  if (number > MAX_NAMESPACE) {
    fail("TINSEL_ERR_NVS_FULL", `An NVS partition has at most ${MAX_NAMESPACE} namespaces.`);
  }
  log.reserve(1);
  log.put({ namespace: 0, key }, U8, Uint8Array.of(number));
  return number;
}

function write(log: Log, namespace: number, key: string, type: number, contents: Uint8Array): void {
  const name = { namespace, key };
  const oldChunks = chunksOf(log.items.get(idOf(name)));
  if (type === BLOB_INDEX) writeBlob(log, name, contents);
  else {
    const span = type === STRING ? spanOf(contents.length) : 1;
    // Espressif's generator ends no page with a string.
    log.reserve(span, type === STRING ? Math.min(span + 1, ENTRIES) : 1);
    log.put(name, type, contents);
  }
  removeChunks(log, oldChunks);
}

/**
 * Opens an NVS partition, which nothing else may write to meanwhile. Erased flash is an empty one.
 * It throws `TINSEL_ERR_NVS_DAMAGED` or `TINSEL_ERR_NVS_WRONG_KEY`; a change, `TINSEL_ERR_NVS_FULL`.
 */
export function openNvs(flash: Flash, { keys, allowDamage }: NvsOptions = {}): Nvs {
  if (typeof flash?.read !== "function") badArgument("Expected flash. memoryFlash(image) is one.");
  checkSize(flash.size);
  const cipher = keys === undefined ? undefined : xts(aes, checkKeys(keys));
  let current: Log | undefined;
  let repaired = false;
  let disposed = false;

  function load(): Log {
    if (disposed) fail("TINSEL_ERR_DISPOSED", "This NVS partition was disposed.");
    if (current) return current;
    const log = new Log(flash, cipher);
    audit(log);
    const [first, ...others] = log.problems;
    if (first && !allowDamage) {
      const more = others.length ? ` There are ${others.length} more faults.` : "";
      fail("TINSEL_ERR_NVS_DAMAGED", `The NVS partition is damaged. ${first.message}${more}`);
    }
    current = log;
    repaired = false;
    return log;
  }

  function change(action: (log: Log) => void): void {
    const log = load();
    // After a failure only the flash knows how far things got, so it is read again.
    current = undefined;
    if (!repaired) log.repair();
    repaired = true;
    action(log);
    current = log;
  }

  function dispose(): void {
    cipher?.[Symbol.dispose]();
    current = undefined;
    disposed = true;
  }

  try {
    load();
  } catch (error) {
    dispose();
    throw error;
  }
  return {
    problems: load().problems,
    namespaces: () => itemsIn(load(), 0).map(({ key }) => key),
    keys: (namespace) => itemsIn(load(), numberOf(load(), namespace)).map(({ key }) => key),
    get(namespace, key) {
      const item = find(load(), namespace, key);
      return (
        item &&
        (read(load(), item) ??
          fail("TINSEL_ERR_NVS_DAMAGED", `The NVS value ${quoted(key)} is damaged.`))
      );
    },
    set(namespace, key, value) {
      checkName(namespace);
      checkName(key);
      const [type, contents] = encodeValue(value);
      try {
        change((log) => write(log, ensureNamespace(log, namespace), key, type, contents));
      } finally {
        wipe(contents);
      }
    },
    remove(namespace, key) {
      if (!find(load(), namespace, key)) return false;
      change((log) => {
        // A repair may have moved it.
        const item = find(log, namespace, key) as Item;
        const chunks = chunksOf(item);
        log.remove(item);
        removeChunks(log, chunks);
      });
      return true;
    },
    addNamespace(namespace) {
      checkName(namespace);
      change((log) => ensureNamespace(log, namespace));
    },
    [Symbol.dispose]: dispose,
  };
}
