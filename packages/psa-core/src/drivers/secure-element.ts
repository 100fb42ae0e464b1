// A key in a secure element is in two places, its slot and the storage, and a crash can fall between
// the two changes. So each is announced in a transaction record, and whatever key the record names at
// start-up is removed from both: a creation is undone, and a destruction is finished.

import { copyBytes, dataView, equalBytes, fail, type Task, wait } from "@tinsel/core";
import type { Storage } from "@tinsel/psa-storage";
import { KEY_LIFETIME_GET_LOCATION } from "../encodings/index.ts";
import { hasCode, hex, unless, unsupported } from "../errors.ts";
import { type KeyAttributes, type KeyId, keyIdMake } from "../keys/attributes.ts";
import { isDamage, readKey, removeKey } from "../keys/stored.ts";
import type { State } from "../state.ts";
import { enter } from "./dispatch.ts";
import type { SecureElement } from "./types.ts";

// The uids and the record's layout are those of Mbed TLS.
const TRANSACTION_UID = 0xffffff74n;
const DRIVER_DATA_UID = 0xfffffe00;
const RECORD = { kind: 0, lifetime: 4, slot: 8, id: 16, owner: 20, size: 24 };
const CREATE = 1;
const DESTROY = 2;

/** The highest location that has a uid for its driver's data. */
export const MAX_ELEMENT_LOCATION = 255;

/** The key that a transaction is about. */
type Subject = Pick<KeyAttributes, "lifetime" | "id" | "owner"> & { readonly slotNumber: number };

type Setting = Pick<State, "storage" | "drivers">;

/** The drivers' data, where there is no storage to keep it in. */
const unstoredData = /* @__PURE__ */ new WeakMap<SecureElement, Uint8Array>();

/** There is one record, so there is one transaction at a time. */
let running: Promise<void> | undefined;

/** The secure element that keeps the keys of this lifetime, if one does. */
export const elementOf = ({ drivers }: Setting, lifetime: number): SecureElement | undefined =>
  drivers.find(({ location }) => location === KEY_LIFETIME_GET_LOCATION(lifetime))?.secureElement;

/** What is stored as the material of a key in this slot. */
export function slotMaterial(slotNumber: number): Uint8Array {
  const material = new Uint8Array(8);
  dataView(material).setBigUint64(0, BigInt(slotNumber), true);
  return material;
}

/** The slot that such material names. */
export function slotOf(material: Uint8Array): number {
  const slot = material.length === 8 ? Number(dataView(material).getBigUint64(0, true)) : -1;
  if (slot >= 0 && Number.isSafeInteger(slot)) return slot;
  return fail("PSA_ERROR_DATA_INVALID", "A stored slot number is damaged.");
}

/** One element, with its data as last saved. */
interface Opened {
  readonly element: SecureElement;
  readonly data: Uint8Array;
  save(): void;
}

function open(setting: Setting, lifetime: number): Opened {
  const { storage } = setting;
  const location = KEY_LIFETIME_GET_LOCATION(lifetime);
  const element =
    elementOf(setting, lifetime) ??
    fail(
      "PSA_ERROR_STORAGE_FAILURE",
      `A change to a key in location ${hex(location)} was cut short. Register that driver to finish it.`,
    );
  const uid = BigInt(DRIVER_DATA_UID + location);
  const data = new Uint8Array(element.persistentDataSize ?? 0);
  const saved = storage
    ? unless("PSA_ERROR_DOES_NOT_EXIST", () => storage.get(uid))
    : unstoredData.get(element);
  if (saved) data.set(saved.subarray(0, data.length));
  const save = (): void => {
    if (!storage) unstoredData.set(element, copyBytes(data));
    else if (data.length > 0) storage.set(uid, data);
  };
  return { element, data, save };
}

function announce(storage: Storage | undefined, kind: number, subject: Subject): void {
  const record = new Uint8Array(RECORD.size);
  const view = dataView(record);
  view.setUint16(RECORD.kind, kind, true);
  view.setUint32(RECORD.lifetime, subject.lifetime, true);
  record.set(slotMaterial(subject.slotNumber), RECORD.slot);
  view.setUint32(RECORD.id, subject.id, true);
  view.setInt32(RECORD.owner, subject.owner, true);
  storage?.set(TRANSACTION_UID, record);
}

function announced(storage: Storage | undefined): Subject | undefined {
  const record = unless("PSA_ERROR_DOES_NOT_EXIST", () => storage?.get(TRANSACTION_UID));
  if (!record) return undefined;
  const view = dataView(record);
  if (record.length !== RECORD.size || ![CREATE, DESTROY].includes(view.getUint16(0, true))) {
    fail("PSA_ERROR_DATA_INVALID", "The transaction record of the secure elements is damaged.");
  }
  return {
    lifetime: view.getUint32(RECORD.lifetime, true),
    slotNumber: slotOf(record.subarray(RECORD.slot, RECORD.id)),
    id: view.getUint32(RECORD.id, true),
    owner: view.getInt32(RECORD.owner, true),
  };
}

/** Is the stored key of this id the very one in this slot, and not one that won the id since? */
function isStored({ storage }: Setting, { id, owner, lifetime, slotNumber }: Subject): boolean {
  try {
    const key = storage && readKey(storage, keyIdMake(owner, id));
    return (
      key?.attributes.lifetime === lifetime && equalBytes(key.material, slotMaterial(slotNumber))
    );
  } catch (error) {
    // One damaged key must not keep the library from starting.
    if (isDamage(error)) return false;
    throw error;
  }
}

/** Removes the announced key from the storage and from its slot, and ends the transaction. */
function* erase(setting: Setting, subject: Subject): Task<void> {
  const { element, data, save } = open(setting, subject.lifetime);
  if (isStored(setting, subject)) removeKey(setting.storage, keyIdMake(subject.owner, subject.id));
  try {
    yield* enter(() => element.destroy(subject.slotNumber, data));
  } catch (error) {
    if (!hasCode(error, "PSA_ERROR_DOES_NOT_EXIST")) throw error;
  }
  save();
  setting.storage?.remove(TRANSACTION_UID);
}

/** Runs `change` as the only transaction, after finishing any that was cut short. */
function* transaction<T>(setting: Setting, change: () => Task<T>): Task<T> {
  while (running) yield running;
  let finish = (): void => undefined;
  running = new Promise((resolve) => {
    finish = resolve;
  });
  try {
    const unfinished = announced(setting.storage);
    if (unfinished) yield* erase(setting, unfinished);
    return yield* change();
  } finally {
    running = undefined;
    finish();
  }
}

/** Finishes the transaction that a crash cut short, if there is one. */
export const recover = (setting: Setting): Task<void> =>
  transaction(setting, () => wait(undefined));

/** Throws unless the application may have the slot that it names. */
function* validate(
  { element, data }: Opened,
  attributes: KeyAttributes,
  purpose: "create" | "register",
): Task<void> {
  if (!element.validate) unsupported("Choosing a slot in this secure element");
  yield* enter(() => element.validate?.(attributes, data, purpose));
}

/** Has the element confirm a slot that holds a key already, and then has `store` give it an id. */
export const registerSlot = (
  setting: Setting,
  attributes: KeyAttributes,
  store: () => void,
): Task<void> =>
  transaction(setting, function* () {
    const opened = open(setting, attributes.lifetime);
    yield* validate(opened, attributes, "register");
    opened.save();
    store();
  });

/** Finds a slot, has `fill` create and store the key, and undoes it all if anything fails. */
export const createInSlot = (
  setting: Setting,
  attributes: KeyAttributes,
  fill: (attributes: KeyAttributes, commit: () => void) => Task<KeyId>,
): Task<KeyId> =>
  transaction(setting, function* () {
    const opened = open(setting, attributes.lifetime);
    const chosen = attributes.slotNumber;
    if (chosen !== undefined) yield* validate(opened, attributes, "create");
    const slotNumber =
      chosen ?? (yield* enter(() => opened.element.allocate(attributes, opened.data)));
    const subject = { ...attributes, slotNumber };
    announce(setting.storage, CREATE, subject);
    try {
      opened.save();
      return yield* fill(subject, () => setting.storage?.remove(TRANSACTION_UID));
    } catch (error) {
      yield* erase(setting, subject);
      throw error;
    }
  });

/**
 * Destroys a key in the storage and in its slot. `forget` frees its id, and gives `false` if a second
 * call has destroyed the key meanwhile, when the slot may hold another.
 */
export const destroyInSlot = (
  setting: Setting,
  subject: Subject,
  forget: () => boolean,
): Task<void> =>
  transaction(setting, function* () {
    if (!forget() && !isStored(setting, subject)) return;
    announce(setting.storage, DESTROY, subject);
    yield* erase(setting, subject);
  });
