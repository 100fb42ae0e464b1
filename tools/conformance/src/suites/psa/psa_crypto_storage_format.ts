import { concat, dataView } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Storage } from "@tinsel/psa-storage";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { exercise } from "./support/exercise.ts";
import {
  checkAttributes,
  implied,
  inSessions,
  policyAt,
  read,
  refused,
} from "./support/session.ts";

const [EXERCISE, READ_ONLY, OVERSIZED] = [1, 2, 4];

function attributesOf(c: Case): psa.NewKeyAttributes {
  const [lifetime, type, bits] = read(c, "iii");
  return { id: 1, lifetime, type, bits, ...policyAt(c, 3) };
}

/** The record of a raw key of this many bits, however many the build's slots hold. */
function oversizedRecord(storage: Storage, bits: number): Uint8Array {
  psa.importKey({ id: 2, type: psa.KEY_TYPE_RAW_DATA }, Uint8Array.of(0));
  const record = concat(storage.get(2n), new Uint8Array(bits / 8 - 1));
  dataView(record).setUint16(18, bits, true);
  dataView(record).setUint32(32, bits / 8, true);
  return record;
}

export const suite: Suite = {
  constants: {
    TEST_FLAG_EXERCISE: EXERCISE,
    TEST_FLAG_READ_ONLY: READ_ONLY,
    TEST_FLAG_OVERSIZED_KEY: OVERSIZED,
  },
  functions: inSessions({
    key_storage_save(c, storage) {
      c.equal(psa.importKey(attributesOf(c), c.bytes(6)), 1);
      c.equal(storage.get(1n), c.bytes(7));
    },
    key_storage_read(c, storage) {
      const [material, record, flags] = read(c, "bbi", 6);
      if (flags & OVERSIZED) {
        storage.set(1n, oversizedRecord(storage, c.int(2)));
        refused(c, "DATA_INVALID", () => psa.getKeyAttributes(1));
        return;
      }
      storage.set(1n, record);
      checkAttributes(c, 1, { ...attributesOf(c), usage: implied(c.int(3)) });
      if (c.int(3) & psa.KEY_USAGE_EXPORT || psa.KEY_TYPE_IS_PUBLIC_KEY(c.int(1)))
        c.equal(psa.exportKey(1), material);
      if (flags & EXERCISE) exercise(c, 1);
      c.status(flags & READ_ONLY ? "PSA_ERROR_NOT_PERMITTED" : 0, () => psa.destroyKey(1));
      c.equal(storage.list().length, flags & READ_ONLY ? 1 : 0, "The number of entries left");
    },
  }),
};
