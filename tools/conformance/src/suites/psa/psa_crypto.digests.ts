import { EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import {
  inParts,
  inSessions,
  keyFor,
  read,
  refused,
  SIGN_AND_VERIFY,
  smallBuffers,
  spoiled,
  structs,
} from "./support/session.ts";

/** The operation, once it has had these parts. */
function fed<Operation extends { update(input: Uint8Array): void }>(
  operation: Operation,
  ...parts: Uint8Array[]
): Operation {
  for (const part of parts) operation.update(part);
  return operation;
}

/** Checks a hash against a value, at once and in parts. */
function compareHash(
  c: Case,
  status: number | string,
  algorithm: number,
  input: Uint8Array,
  hash: Uint8Array,
): void {
  c.status(status, () => psa.hashCompare(algorithm, input, hash));
  c.status(status, () => fed(psa.hashSetup(algorithm), input).verify(hash));
}

/** SHA-256 operations that have ended, each in another way. */
function endedHashes(): psa.HashOperation[] {
  const [finished, verified, aborted] = [0, 1, 2].map(() => psa.hashSetup(psa.ALG_SHA_256));
  verified.verify(finished.finish());
  aborted.abort();
  return [finished, verified, aborted];
}

export const suite: Suite = {
  skip: [
    smallBuffers("hash_compute_fail"),
    { reason: "gives an output buffer that is too small", functions: ["hash_finish_bad_args"] },
    structs("hash_operation_init", "mac_operation_init", "hash_clone_source_state"),
  ],
  functions: inSessions({
    hash_setup(c) {
      c.status(c.int(1), () => psa.hashCompute(c.int(0), EMPTY));
      c.status(c.int(1), () => psa.hashSetup(c.int(0)).abort());
    },
    hash_compute_fail(c) {
      const [algorithm, input, , status] = read(c, "ibii");
      c.status(status, () => psa.hashCompute(algorithm, input));
      c.status(status, () => fed(psa.hashSetup(algorithm), input).finish());
    },
    hash_compare_fail: (c) => compareHash(c, c.int(3), ...read(c, "ibb")),
    hash_compute_compare(c) {
      const [algorithm, input, hash] = read(c, "ibb");
      c.equal(psa.hashCompute(algorithm, input), hash);
      c.equal(fed(psa.hashSetup(algorithm), input).finish(), hash);
      c.equal(psa.HASH_LENGTH(algorithm), hash.length);
      compareHash(c, 0, algorithm, input, hash);
      for (const wrong of spoiled(hash))
        compareHash(c, "PSA_ERROR_INVALID_SIGNATURE", algorithm, input, wrong);
    },
    hash_verify_bad_args(c) {
      for (const wrong of spoiled(psa.hashCompute(psa.ALG_SHA_256, EMPTY))) {
        const operation = psa.hashSetup(psa.ALG_SHA_256);
        refused(c, "INVALID_SIGNATURE", () => operation.verify(wrong));
        c.equal(operation.active, false);
      }
    },
    hash_bad_order(c) {
      for (const operation of endedHashes()) {
        for (const call of [operation.update, operation.finish, operation.verify])
          refused(c, "BAD_STATE", () => call(EMPTY));
        operation.abort();
      }
    },
    hash_clone_target_state(c) {
      c.equal(
        psa.hashSetup(psa.ALG_SHA_256).clone().finish(),
        psa.hashCompute(psa.ALG_SHA_256, EMPTY),
      );
      for (const operation of endedHashes()) refused(c, "BAD_STATE", operation.clone);
    },
    mac_setup(c) {
      const [type, data, algorithm, status] = read(c, "ibii");
      const key = keyFor(type, data, psa.KEY_USAGE_SIGN_HASH, algorithm);
      c.status(status, () => psa.macSignSetup(key, algorithm).abort());
    },
    mac_bad_order(c) {
      const algorithm = psa.ALG_HMAC(psa.ALG_SHA_256);
      const key = keyFor(psa.KEY_TYPE_HMAC, new Uint8Array(32), SIGN_AND_VERIFY, algorithm);
      const [signed, misusedSigner] = [0, 1].map(() => psa.macSignSetup(key, algorithm));
      const [verified, misusedVerifier] = [0, 1].map(() => psa.macVerifySetup(key, algorithm));
      const mac = signed.signFinish();
      verified.verifyFinish(mac);
      refused(c, "BAD_STATE", () => misusedSigner.verifyFinish(mac));
      refused(c, "BAD_STATE", misusedVerifier.signFinish);
      for (const operation of [signed, verified, misusedSigner, misusedVerifier]) {
        for (const call of [operation.update, operation.signFinish, operation.verifyFinish])
          refused(c, "BAD_STATE", () => call(mac));
      }
    },
    mac_sign(c) {
      const [type, data, algorithm, input, mac] = read(c, "ibibb");
      const key = keyFor(type, data, psa.KEY_USAGE_SIGN_HASH, algorithm);
      c.equal(psa.MAC_LENGTH(type, 8 * data.length, algorithm), mac.length);
      c.equal(psa.macCompute(key, algorithm, input), mac);
      c.equal(fed(psa.macSignSetup(key, algorithm), input).signFinish(), mac);
    },
    mac_verify(c) {
      const [type, data, algorithm, input, right] = read(c, "ibibb");
      const key = keyFor(type, data, psa.KEY_USAGE_VERIFY_HASH, algorithm);
      for (const mac of [right, ...spoiled(right)]) {
        const status = mac === right ? 0 : "PSA_ERROR_INVALID_SIGNATURE";
        c.status(status, () => psa.macVerify(key, algorithm, input, mac));
        c.status(status, () => fed(psa.macVerifySetup(key, algorithm), input).verifyFinish(mac));
      }
    },
    mac_sign_verify_multi(c) {
      const [type, data, algorithm, input, verifying, mac] = read(c, "ibibib");
      const key = keyFor(type, data, SIGN_AND_VERIFY, algorithm);
      for (let size = 1; size <= Math.max(input.length, 1); size++) {
        for (const parts of [inParts(input, size), inParts(input, size, true)]) {
          if (verifying) fed(psa.macVerifySetup(key, algorithm), ...parts).verifyFinish(mac);
          else c.equal(fed(psa.macSignSetup(key, algorithm), ...parts).signFinish(), mac);
        }
      }
    },
  }),
};
