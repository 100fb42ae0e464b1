import { EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Suite } from "../../suite.ts";
import { inSessions, keyFor, looseStatus, read, SIGN_AND_VERIFY } from "./support/session.ts";

export const suite: Suite = {
  functions: inSessions({
    hash_fail(c) {
      const [algorithm, status] = read(c, "ii");
      for (const call of [psa.hashSetup, psa.hashCompute, psa.hashCompare]) {
        c.status<unknown>(status, () => call(algorithm, EMPTY, EMPTY));
      }
    },
    sign_fail(c) {
      const [type, data, algorithm, privateOnly, status] = read(c, "ibiii");
      const key = keyFor(type, data, SIGN_AND_VERIFY, algorithm);
      const signature = new Uint8Array(
        psa.SIGN_OUTPUT_SIZE(type, psa.getKeyAttributes(key).bits, algorithm),
      );
      const verifying = privateOnly ? [] : [psa.verifyHash, psa.verifyHashStart];
      for (const call of [psa.signHash, psa.signHashStart, ...verifying]) {
        looseStatus<unknown>(c, status, () => call(key, algorithm, Uint8Array.of(0x41), signature));
      }
    },
  }),
};
