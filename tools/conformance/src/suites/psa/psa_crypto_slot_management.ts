import { uintToBytes } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Storage } from "@tinsel/psa-storage";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import {
  checkAttributes,
  implied,
  inSessions,
  keyId,
  ownerOr0,
  policyAt,
  read,
  refused,
  restart,
  storeLimits,
} from "./support/session.ts";

const RAW = { type: psa.KEY_TYPE_RAW_DATA, usage: psa.KEY_USAGE_EXPORT | psa.KEY_USAGE_COPY };

/** A key whose material is its number. */
const numbered = (n: number, more?: psa.NewKeyAttributes): psa.KeyId =>
  psa.importKey({ ...RAW, ...more }, uintToBytes(n, 8));

const numberedKeys = (count: number): psa.KeyId[] =>
  Array.from({ length: count }, (_, n) => numbered(n));

function checkNumbers(c: Case, keys: readonly psa.KeyId[]): void {
  c.equal(new Set(keys).size, keys.length, "The number of different ids");
  for (const [n, key] of keys.entries()) c.equal(psa.exportKey(key), uintToBytes(n, 8));
}

/** Ends a key's time in memory in the way that `method` names. */
function invalidate(method: string, key: psa.KeyId, storage: Storage): void {
  if (method.includes("CLOSING")) psa.closeKey(key);
  if (method.includes("DESTROYING")) psa.destroyKey(key);
  if (method.includes("PURGING")) psa.purgeKey(key);
  if (method.includes("SHUTDOWN")) restart(storage);
}

/** A lifetime with an id, which as in C goes unless the lifetime is persistent. */
const placed = (lifetime: number, id: number, owner = 1): psa.NewKeyAttributes => ({
  lifetime,
  id: psa.KEY_LIFETIME_IS_VOLATILE(lifetime) ? 0 : id,
  owner: ownerOr0(owner),
});

function checkExport(c: Case, key: psa.KeyId, data: Uint8Array): void {
  if (psa.getKeyAttributes(key).usage & psa.KEY_USAGE_EXPORT) c.equal(psa.exportKey(key), data);
  else refused(c, "NOT_PERMITTED", () => psa.exportKey(key));
}

export const suite: Suite = {
  constants: storeLimits,
  functions: inSessions({
    transient_slot_lifecycle(c, storage) {
      const [owner, usage, algorithm, type, data] = read(c, "iiiib");
      const key = psa.importKey({ owner: ownerOr0(owner), usage, algorithm, type }, data);
      psa.purgeKey(key);
      checkAttributes(c, key, { type, owner: ownerOr0(owner) });
      refused(c, "INVALID_HANDLE", () =>
        psa.getKeyAttributes(psa.keyIdMake(owner + 1, psa.keyIdGetId(key))),
      );
      invalidate(c.raw(5), key, storage);
      for (const call of [psa.getKeyAttributes, psa.closeKey])
        refused(c, "INVALID_HANDLE", () => call(key));
    },
    persistent_slot_lifecycle(c, storage) {
      const [lifetime, owner, id, usage, , , type, data] = read(c, "iiiiiiib");
      const attributes = { ...placed(lifetime, id, owner), ...policyAt(c, 3), type };
      const expected = { ...attributes, usage: implied(usage) };
      const key = psa.importKey(attributes, data);
      c.equal(key, keyId(owner, id));
      refused(c, "DOES_NOT_EXIST", () => psa.openKey(psa.keyIdMake(owner + 1, id)));
      psa.closeKey(key);
      checkAttributes(c, psa.openKey(key), expected);
      invalidate(c.raw(8), key, storage);
      if (c.raw(8).includes("DESTROYING")) {
        for (const call of [psa.getKeyAttributes, psa.closeKey])
          refused(c, "INVALID_HANDLE", () => call(key));
        return;
      }
      checkAttributes(c, psa.openKey(key), expected);
      checkExport(c, key, data);
    },
    create_existent(c) {
      const [lifetime, owner, id] = read(c, "iii");
      const key = numbered(0, placed(lifetime, id, owner));
      if (c.raw(3) === "CLOSE_BEFORE") psa.closeKey(key);
      refused(c, "ALREADY_EXISTS", () => numbered(1, placed(lifetime, id, owner)));
      if (c.raw(3) === "CLOSE_AFTER") psa.closeKey(key);
      checkAttributes(c, key, { ...RAW, id, lifetime, bits: 64 });
      checkNumbers(c, [key]);
    },
    open_fail: (c) => c.status(c.int(1), () => psa.openKey(keyId(1, c.int(0)))),
    create_fail: (c) => c.status(c.int(2), () => numbered(0, { lifetime: c.int(0), id: c.int(1) })),
    copy_across_lifetimes(c, storage) {
      const [lifetime, owner, id, , , , type, data, toLifetime, toOwner, toId] = read(
        c,
        "iiiiiiibiii",
      );
      const source = psa.importKey(
        { ...placed(lifetime, id, owner), ...policyAt(c, 3), type },
        data,
      );
      const { bits } = psa.getKeyAttributes(source);
      const copy = psa.copyKey(source, {
        ...placed(toLifetime, toId, toOwner),
        ...policyAt(c, 11),
      });
      psa.destroyKey(source);
      if (!psa.KEY_LIFETIME_IS_VOLATILE(toLifetime)) {
        restart(storage);
        c.equal(psa.openKey(keyId(toOwner, toId)), copy);
      }
      checkAttributes(c, copy, {
        type,
        bits,
        lifetime: toLifetime,
        owner: ownerOr0(toOwner),
        ...policyAt(c, 14),
      });
      checkExport(c, copy, data);
    },
    copy_to_occupied(c) {
      const make = (at: number): psa.KeyId => {
        const [lifetime, id, usage, algorithm, type, data] = read(c, "iiiiib", at);
        return psa.importKey({ ...placed(lifetime, id), usage, algorithm, type }, data);
      };
      const source = make(0);
      const target = c.int(7) === c.int(1) ? source : make(6);
      const before = psa.getKeyAttributes(target);
      refused(c, "ALREADY_EXISTS", () => psa.copyKey(source, placed(c.int(6), c.int(7))));
      checkAttributes(c, target, before);
      checkExport(c, target, c.bytes(11));
    },
    invalid_handle(c) {
      const [valid, closed] = numberedKeys(2);
      psa.destroyKey(closed);
      const handles: Record<string, psa.KeyId> = {
        INVALID_HANDLE_0: 0,
        INVALID_HANDLE_UNOPENED:
          valid === psa.KEY_ID_VOLATILE_MAX ? psa.KEY_ID_VOLATILE_MAX - 1 : psa.KEY_ID_VOLATILE_MAX,
        INVALID_HANDLE_CLOSED: closed,
        INVALID_HANDLE_HUGE: psa.KEY_ID_VENDOR_MAX + 1,
      };
      const handle = handles[c.raw(0)];
      refused(c, "INVALID_HANDLE", () => psa.getKeyAttributes(handle));
      for (const call of [psa.closeKey, psa.destroyKey]) c.status(c.int(1), () => call(handle));
      checkNumbers(c, [valid]);
    },
    many_transient_keys: (c) => checkNumbers(c, numberedKeys(c.int(0))),
    fill_key_store(c) {
      const keys = numberedKeys(c.constant("MAX_VOLATILE_KEYS"));
      refused(c, "INSUFFICIENT_MEMORY", () => numbered(0));
      const n = (c.int(0) + keys.length) % keys.length;
      psa.destroyKey(keys[n]);
      c.equal(numbered(n), keys[n], "The one free id");
      checkNumbers(c, keys);
    },
    key_slot_eviction_to_import_new_key(c) {
      const count = c.constant("MBEDTLS_PSA_KEY_SLOT_COUNT");
      const stored = Array.from({ length: count }, (_, n) => numbered(n, { id: n + 1 }));
      checkNumbers(c, [...stored, numbered(count, placed(c.int(0), count + 1))]);
    },
    non_reusable_key_slots_integrity_in_case_of_key_slot_starvation(c) {
      const count = c.constant("MBEDTLS_PSA_KEY_SLOT_COUNT");
      const stored = numbered(count - 1, { id: 0x205 });
      const keys = numberedKeys(count);
      refused(c, "INSUFFICIENT_MEMORY", () => psa.getKeyAttributes(stored));
      psa.destroyKey(keys[count - 1]);
      refused(c, "INSUFFICIENT_MEMORY", () => psa.copyKey(stored, { ...RAW, id: 0x204 }));
      checkNumbers(c, [...keys.slice(0, -1), stored]);
    },
  }),
};
