import { EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Storage } from "@tinsel/psa-storage";
import type { Suite } from "../../suite.ts";
import {
  checkAttributes,
  checkDestroy,
  inSessions,
  keyFor,
  keyId,
  ownerOr0,
  policyAt,
  read,
  restart,
  storeLimits,
} from "./support/session.ts";

const isStored = (storage: Storage, key: psa.KeyId): boolean =>
  storage.list().includes(BigInt(key));

/** The bytes of a record that come before the material. */
const HEADER_SIZE = 36;

export const suite: Suite = {
  constants: { ...storeLimits, KEY_ID_OUTSIDE_DEFINED_RANGES: 0x7fffffff },
  skip: [
    {
      reason: "calls an internal C function with a type of key that this build may lack",
      functions: ["format_storage_data_check", "parse_storage_data_check"],
      when: (c) => !c.constant("PSA_WANT_KEY_TYPE_RSA_KEY_PAIR_EXPORT && PSA_WANT_ALG_GCM"),
    },
  ],
  functions: inSessions({
    format_storage_data_check(c, storage) {
      const [data, record, lifetime, type, bits] = read(c, "bbiii");
      psa.importKey({ id: 1, lifetime, type, bits, ...policyAt(c, 5) }, data);
      c.equal(storage.get(1n), record);
    },
    parse_storage_data_check(c, storage) {
      const [record, data, lifetime, type, bits, usage] = read(c, "bbiiii");
      storage.set(1n, record);
      if (!c.status(c.int(8), () => psa.getKeyAttributes(1))) return;
      checkAttributes(c, 1, { lifetime, type, bits, ...policyAt(c, 5) });
      if (usage & psa.KEY_USAGE_EXPORT) c.equal(psa.exportKey(1), data);
      else {
        const [algorithm, nonce] = [c.int(6), new Uint8Array(12)];
        const seal = (key: psa.KeyId) => psa.aeadEncrypt(key, algorithm, nonce, EMPTY, nonce);
        c.equal(seal(1), seal(keyFor(type, data, usage, algorithm)), "What the key encrypts to");
      }
    },
    key_id_ranges(c) {
      for (const name of ["NULL", "USER_MIN", "USER_MAX", "VENDOR_MIN", "VENDOR_MAX"] as const) {
        c.equal({ ...psa }[`KEY_ID_${name}`], c.constant(`PSA_KEY_ID_${name}`), name);
      }
      const bounds = [
        psa.KEY_ID_VENDOR_MIN,
        psa.KEY_ID_VOLATILE_MIN,
        psa.KEY_ID_VOLATILE_MAX,
        psa.KEY_ID_BUILTIN_MIN - 1,
        psa.KEY_ID_BUILTIN_MAX,
        psa.KEY_ID_VENDOR_MAX - 1,
      ];
      c.check(
        bounds.every((bound, i) => bound >= (bounds[i - 1] ?? 0)),
        "The ranges are in order",
      );
    },
    save_large_persistent_key: (c) =>
      c.status(c.int(1), () =>
        psa.destroyKey(
          psa.importKey({ id: 42, type: psa.KEY_TYPE_RAW_DATA }, new Uint8Array(c.int(0))),
        ),
      ),
    persistent_key_destroy(c, storage) {
      const [owner, id, restarting, firstType, first, secondType, second] = read(c, "iiiibib");
      const key = psa.importKey({ id, owner: ownerOr0(owner), type: firstType }, first);
      if (restarting) restart(storage);
      c.equal(isStored(storage, key), true);
      psa.destroyKey(key);
      c.equal(isStored(storage, key), false);
      restart(storage);
      checkDestroy(c, psa.importKey({ id, owner: ownerOr0(owner), type: secondType }, second));
    },
    persistent_key_import(c, storage) {
      const [owner, id, type, data, restarting, status] = read(c, "iiibii");
      const key = c.status(status, () => psa.importKey({ id, owner: ownerOr0(owner), type }, data));
      c.equal(isStored(storage, keyId(owner, id)), status === 0);
      if (!key) return;
      c.equal(key, keyId(owner, id));
      if (restarting) restart(storage);
      checkAttributes(c, key, {
        id,
        lifetime: psa.KEY_LIFETIME_PERSISTENT,
        type,
        usage: 0,
        algorithm: 0,
      });
    },
    import_export_persistent_key(c, storage) {
      const [data, type, bits, restarting, removing] = read(c, "biiii");
      const attributes = { id: 42, type, usage: psa.KEY_USAGE_EXPORT };
      const key = psa.importKey(attributes, data);
      if (restarting) restart(storage);
      checkAttributes(c, key, {
        ...attributes,
        bits,
        lifetime: psa.KEY_LIFETIME_PERSISTENT,
        algorithm: 0,
      });
      if (removing) storage.remove(42n);
      c.equal(psa.exportKey(key), data);
      psa.destroyKey(key);
      c.equal(isStored(storage, key), false);
    },
    destroy_nonexistent: (c) => c.status(c.int(1), () => psa.destroyKey(keyId(1, c.int(0)))),
    load_primed_storage(c, storage) {
      const [owner, id, record, status, exportStatus, destroyStatus] = read(c, "iibiii");
      const key = keyId(owner, id);
      if (key) storage.set(BigInt(key), record);
      const attributes = c.status(status, () => psa.getKeyAttributes(key));
      if (attributes) checkAttributes(c, key, { id, owner, lifetime: psa.KEY_LIFETIME_PERSISTENT });
      const exported = c.status(exportStatus, () => psa.exportKey(key));
      if (exported) c.equal(exported, record.subarray(HEADER_SIZE));
      c.status(destroyStatus, () => psa.destroyKey(key));
      if (key)
        c.equal(isStored(storage, key), destroyStatus !== 0 || id === 0, "Whether the entry stays");
    },
  }),
};
