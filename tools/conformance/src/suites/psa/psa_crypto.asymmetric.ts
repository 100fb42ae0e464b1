import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import { flipped } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import {
  BOTH_WAYS,
  inSessions,
  keyFor,
  read,
  refused,
  type SessionFunction,
  SIGN_AND_VERIFY,
  smallBuffers,
} from "./support/session.ts";

/** The key, the algorithm and the input that these cases begin with. */
function subject(c: Case) {
  const [type, data, algorithm, input] = read(c, "ibib");
  const key = keyFor(type, data, SIGN_AND_VERIFY | BOTH_WAYS, algorithm);
  return { key, type, bits: psa.getKeyAttributes(key).bits, algorithm, input };
}

/** The functions that are the same for hashes and for messages. */
function signatureFunctions(
  what: string,
  sign: typeof psa.signHash,
  verify: typeof psa.verifyHash,
): Record<string, SessionFunction> {
  return {
    [`sign_${what}_deterministic`](c) {
      const { key, type, bits, algorithm, input } = subject(c);
      c.equal(sign(key, algorithm, input), c.bytes(4));
      c.equal(psa.SIGN_OUTPUT_SIZE(type, bits, algorithm), c.bytes(4).length);
    },
    [`sign_${what}_fail`](c) {
      const { key, algorithm, input } = subject(c);
      c.status(c.int(5), () => sign(key, algorithm, input));
    },
    [`sign_verify_${what}`](c) {
      const { key, algorithm, input } = subject(c);
      const signature = sign(key, algorithm, input);
      verify(key, algorithm, input, signature);
      if (input.length > 0)
        refused(c, "INVALID_SIGNATURE", () => verify(key, algorithm, flipped(input), signature));
    },
    [`verify_${what}`](c) {
      const { key, algorithm, input } = subject(c);
      verify(key, algorithm, input, c.bytes(4));
    },
    [`verify_${what}_fail`](c) {
      const { key, algorithm, input } = subject(c);
      c.status(c.int(5), () => verify(key, algorithm, input, c.bytes(4)));
    },
  };
}

/** Completes an operation under a limit. It must take one call without a limit, and several with one. */
function complete<T>(
  c: Case,
  operation: psa.InterruptibleOperation<T>,
  maxOps: number,
): { result: T; ops: number } {
  psa.interruptibleSetMaxOps(maxOps);
  c.equal(operation.getNumOps(), 0, "The work at the start");
  for (let calls = 1, before = 0; ; calls++) {
    const result = operation.complete();
    const ops = operation.getNumOps();
    c.check(ops > before, "Each call does some work");
    before = ops;
    if (result === undefined) continue;
    c.equal(calls > 1, maxOps <= 1, "Whether it paused");
    operation.abort();
    c.equal(operation.getNumOps(), 0, "The work after an abort");
    return { result, ops };
  }
}

/** Checks a case that fails at its start or at its end, after which nothing more works. */
function failInParts<T>(c: Case, start: () => psa.InterruptibleOperation<T>): void {
  const [startStatus, status, maxOps] = read(c, "iii", 5);
  const operation = c.status(startStatus, start);
  if (!operation) return;
  c.status(status, () => complete(c, operation, maxOps));
  refused(c, "BAD_STATE", operation.complete);
}

/** A signature and its verification, each ready to start. */
function starters(c: Case) {
  const { key, algorithm, input } = subject(c);
  const signature = psa.signHash(key, algorithm, input);
  const starts: ((hash: Uint8Array) => psa.InterruptibleOperation<unknown>)[] = [
    (hash) => psa.signHashStart(key, algorithm, hash),
    (hash) => psa.verifyHashStart(key, algorithm, hash, signature),
  ];
  return { key, algorithm, input, starts };
}

function verifyInParts(c: Case, signature: Uint8Array, maxOps: number): void {
  const { key, algorithm, input } = subject(c);
  const verify = (hash: Uint8Array) =>
    complete(c, psa.verifyHashStart(key, algorithm, hash, signature), maxOps);
  c.equal(verify(input).result, true);
  if (input.length > 0) refused(c, "INVALID_SIGNATURE", () => verify(flipped(input)));
}

const UNLIMITED = psa.INTERRUPTIBLE_MAX_OPS_UNLIMITED;

export const suite: Suite = {
  skip: [
    smallBuffers(
      "sign_hash_fail",
      "sign_message_fail",
      "sign_hash_fail_interruptible",
      "asymmetric_decrypt_fail",
    ),
  ],
  functions: inSessions({
    ...signatureFunctions("hash", psa.signHash, psa.verifyHash),
    ...signatureFunctions("message", psa.signMessage, psa.verifyMessage),
    signature_size: (c) => c.equal(psa.SIGN_OUTPUT_SIZE(...read(c, "iii")), c.int(3)),
    sign_hash_interruptible(c) {
      const { key, algorithm, input } = subject(c);
      c.equal(complete(c, psa.signHashStart(key, algorithm, input), c.int(5)).result, c.bytes(4));
    },
    sign_hash_fail_interruptible(c) {
      const { key, algorithm, input } = subject(c);
      failInParts(c, () => psa.signHashStart(key, algorithm, input));
    },
    verify_hash_fail_interruptible(c) {
      const { key, algorithm, input } = subject(c);
      failInParts(c, () => psa.verifyHashStart(key, algorithm, input, c.bytes(4)));
    },
    sign_verify_hash_interruptible(c) {
      const { key, algorithm, input } = subject(c);
      verifyInParts(
        c,
        complete(c, psa.signHashStart(key, algorithm, input), c.int(4)).result,
        c.int(4),
      );
    },
    verify_hash_interruptible: (c) => verifyInParts(c, c.bytes(4), c.int(5)),
    interruptible_signverify_hash_state_test(c) {
      const { input, starts } = starters(c);
      for (const start of starts) {
        const [fresh, begun, finished] = [start(input), start(input), start(input)];
        psa.interruptibleSetMaxOps(1);
        c.equal(begun.complete(), undefined);
        complete(c, finished, UNLIMITED);
        for (const operation of [fresh, begun, finished]) {
          operation.abort();
          refused(c, "BAD_STATE", operation.complete);
        }
      }
    },
    interruptible_signverify_hash_edgecase_tests(c) {
      const { key, algorithm, input, starts } = starters(c);
      const [signature, verdict] = starts.map((start) => {
        const hash = input.slice();
        const operation = start(hash);
        hash.fill(0x21);
        return complete(c, operation, UNLIMITED).result;
      });
      psa.verifyHash(key, algorithm, input, signature as Uint8Array);
      c.equal(verdict, true);
    },
    interruptible_signverify_hash_ops_tests(c) {
      const { input, starts } = starters(c);
      c.equal(psa.interruptibleGetMaxOps(), UNLIMITED);
      psa.interruptibleSetMaxOps(0xbeef);
      c.equal(psa.interruptibleGetMaxOps(), 0xbeef);
      for (const start of starts) {
        c.equal(
          complete(c, start(input), 1).ops,
          complete(c, start(input), 1).ops,
          "The work of a second run",
        );
        const operation = start(input);
        c.equal(operation.complete(), undefined);
        psa.interruptibleSetMaxOps(UNLIMITED);
        c.check(operation.complete(), "A raised limit applies at once");
      }
    },
    asymmetric_encrypt(c) {
      const { key, algorithm, input } = subject(c);
      const output = c.status(c.int(6), () =>
        psa.asymmetricEncrypt(key, algorithm, input, c.bytes(4)),
      );
      if (output) c.equal(output.length, c.int(5));
    },
    asymmetric_encrypt_decrypt(c) {
      const { key, type, bits, algorithm, input } = subject(c);
      const ciphertext = psa.asymmetricEncrypt(key, algorithm, input, c.bytes(4));
      c.equal(ciphertext.length, psa.ASYMMETRIC_ENCRYPT_OUTPUT_SIZE(type, bits, algorithm));
      c.check(
        input.length <= psa.ASYMMETRIC_DECRYPT_OUTPUT_SIZE(type, bits, algorithm),
        "The size macro holds",
      );
      c.equal(psa.asymmetricDecrypt(key, algorithm, ciphertext, c.bytes(4)), input);
    },
    asymmetric_decrypt(c) {
      const { key, algorithm, input } = subject(c);
      c.equal(psa.asymmetricDecrypt(key, algorithm, input, c.bytes(4)), c.bytes(5));
    },
    asymmetric_decrypt_fail(c) {
      const { key, algorithm, input } = subject(c);
      c.status(c.int(6), () => psa.asymmetricDecrypt(key, algorithm, input, c.bytes(4)));
    },
  }),
};
