import { toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import { flipped } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { inSessions, keyFor, read, refused, SIGN_AND_VERIFY } from "./support/session.ts";

export const suite: Suite = {
  functions: inSessions({
    hash_finish(c) {
      const operation = psa.hashSetup(c.int(0));
      operation.update(c.bytes(1));
      c.equal(operation.finish(), c.bytes(2));
    },
    hash_verify(c) {
      const operation = psa.hashSetup(c.int(0));
      operation.update(c.bytes(1));
      operation.verify(c.bytes(2));
    },
    hash_multi_part(c) {
      const [algorithm, input, hash] = read(c, "ibb");
      for (let cut = 0; cut <= input.length; cut++) {
        const original = psa.hashSetup(algorithm);
        original.update(input.subarray(0, cut));
        for (const operation of [original, original.clone()]) {
          operation.update(input.subarray(cut));
          c.equal(operation.finish(), hash);
        }
      }
    },
    hmac(c) {
      const [algorithm, input, mac] = [psa.ALG_HMAC(c.int(0)), toUtf8(c.text(1)), c.bytes(2)];
      const key = keyFor(
        psa.KEY_TYPE_HMAC,
        new Uint8Array(32).fill(0xaa),
        SIGN_AND_VERIFY,
        algorithm,
      );
      c.equal(psa.macCompute(key, algorithm, input), mac);
      psa.macVerify(key, algorithm, input, mac);
      refused(c, "INVALID_SIGNATURE", () => psa.macVerify(key, algorithm, input, flipped(mac)));
    },
  }),
};
