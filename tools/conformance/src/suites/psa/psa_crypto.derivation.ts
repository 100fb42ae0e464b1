import { concat, EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { deriveFromKey, exercise, feed, integerOf } from "./support/exercise.ts";
import { checkAttributes, inSessions, keyFor, read, refused, structs } from "./support/session.ts";

const SECRET = psa.KEY_DERIVATION_INPUT_SECRET;
const INPUT_INTEGER = 0x10000;

/** The derivation that the first four arguments describe. */
const derivation = (c: Case): psa.KeyDerivationOperation => deriveFromKey(...read(c, "ibbb"));

const exportable = (type: number, bits: number) => ({ type, bits, usage: psa.KEY_USAGE_EXPORT });

/** Reads a derivation to its end, in small pieces. */
function drain(c: Case, operation: psa.KeyDerivationOperation, capacity: number): void {
  for (let left = capacity; left > 0; left -= 32) {
    c.equal(operation.getCapacity(), left, "The capacity");
    operation.outputBytes(Math.min(left, 32));
  }
  refused(c, "INSUFFICIENT_DATA", () => operation.outputBytes(1));
}

/** A derivation that has had an agreement, and whatever else it needs. */
function agreed(c: Case): psa.KeyDerivationOperation {
  const [algorithm, type, data, peerKey] = read(c, "iibb");
  const key = keyFor(type, data, psa.KEY_USAGE_DERIVE, algorithm);
  return feed(
    algorithm,
    (operation, step) => operation.keyAgreement(step, key, peerKey),
    EMPTY,
    EMPTY,
  );
}

function deriveCustom(c: Case): void {
  const [type, bits, flags, data, status, expected] = read(c, "iiibib", 4);
  const operation = derivation(c);
  const key = c.status(status, () =>
    operation.outputKeyCustom(exportable(type, bits), { flags }, data),
  );
  if (key) c.equal(psa.exportKey(key), expected);
}

/** Gives `derive_output` one input, in the form that its last arguments choose for that step. */
function giveInput(
  c: Case,
  operation: psa.KeyDerivationOperation,
  step: number,
  data: Uint8Array,
): void {
  const [otherForm, secretForm] = read(c, "ii", 17);
  const isSecret = step === SECRET || step === psa.KEY_DERIVATION_INPUT_PASSWORD;
  const form = isSecret
    ? secretForm
    : step === psa.KEY_DERIVATION_INPUT_OTHER_SECRET
      ? otherForm
      : 0;
  const key = (type: number) => keyFor(type, data, psa.KEY_USAGE_DERIVE, c.int(0));
  if (step === psa.KEY_DERIVATION_INPUT_COST) operation.inputInteger(step, integerOf(data));
  else if (form === 0) operation.inputBytes(step, data);
  else if (form === 2)
    operation.keyAgreement(
      step,
      key(psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1)),
      c.bytes(13),
    );
  else operation.inputKey(step, key(form === 11 ? psa.KEY_TYPE_RAW_DATA : psa.KEY_TYPE_DERIVE));
}

export const suite: Suite = {
  constants: { INPUT_INTEGER, UNUSED: 0xdeadbeef },
  skip: [
    structs("key_derivation_init", "derive_actions_without_setup"),
    { ...structs("derive_input"), when: (c) => c.int(0) === psa.ALG_NONE },
  ],
  functions: inSessions({
    derive_setup: (c) => c.status(c.int(1), () => psa.keyDerivationSetup(c.int(0))),
    derive_set_capacity(c) {
      const operation = psa.keyDerivationSetup(c.int(0));
      // C's SIZE_MAX is its PSA_KEY_DERIVATION_UNLIMITED_CAPACITY.
      const capacity = c.raw(1) === "SIZE_MAX" ? psa.KEY_DERIVATION_UNLIMITED_CAPACITY : c.int(1);
      c.status(c.int(2), () => operation.setCapacity(capacity));
    },
    derive_input(c) {
      const algorithm = c.int(0);
      const operation = psa.keyDerivationSetup(algorithm);
      for (const at of [1, 5, 9]) {
        const [step, type, data, status] = read(c, "iibi", at);
        if (!step) continue;
        const key =
          type && type !== INPUT_INTEGER
            ? keyFor(type, data, psa.KEY_USAGE_DERIVE, algorithm)
            : undefined;
        c.status(status, () => {
          if (type === INPUT_INTEGER) operation.inputInteger(step, integerOf(data));
          else if (!key) operation.inputBytes(step, data);
          else if (psa.KEY_TYPE_IS_KEY_PAIR(type))
            operation.keyAgreement(step, key, psa.exportPublicKey(key));
          else operation.inputKey(step, key);
        });
      }
      const [type, status] = read(c, "ii", 13);
      c.status<unknown>(status, () =>
        type ? operation.outputKey({ type, bits: 8 }) : operation.outputBytes(1),
      );
    },
    derive_input_invalid_cost(c) {
      const operation = psa.keyDerivationSetup(c.int(0));
      refused(c, "NOT_SUPPORTED", () =>
        operation.inputInteger(psa.KEY_DERIVATION_INPUT_COST, c.int(1)),
      );
    },
    derive_over_capacity(c) {
      const operation = deriveFromKey(
        c.int(0),
        new Uint8Array(22),
        Uint8Array.of(1),
        Uint8Array.of(2),
      );
      operation.setCapacity(42);
      drain(c, operation, 42);
    },
    derive_output(c) {
      const [capacity, first, second, , secretForm, asKey] = read(c, "ibbiii", 14);
      const operation = psa.keyDerivationSetup(c.int(0));
      operation.setCapacity(capacity);
      for (const at of [1, 4, 7, 10]) {
        const [step, data, status] = read(c, "ibi", at);
        if (step) c.status(status, () => giveInput(c, operation, step, data));
        if (step && status) return;
      }
      c.equal(operation.getCapacity(), capacity, "The capacity");
      if (asKey) {
        const derive = () => operation.outputKey(exportable(psa.KEY_TYPE_DERIVE, 8 * capacity));
        c.status(secretForm === 1 ? 0 : "PSA_ERROR_NOT_PERMITTED", derive);
        return;
      }
      let left = capacity;
      for (const expected of [first, second]) {
        if (left === 0 || expected.length > left)
          refused(c, "INSUFFICIENT_DATA", () => operation.outputBytes(expected.length));
        else c.equal(operation.outputBytes(expected.length), expected);
        left = Math.max(0, left - expected.length);
        c.equal(operation.getCapacity(), left, "The capacity");
      }
    },
    derive_full(c) {
      const operation = derivation(c);
      operation.setCapacity(c.int(4));
      drain(c, operation, c.int(4));
    },
    derive_ecjpake_to_pms(c) {
      const [input, inputStatus, step, capacity, capacityStatus, expected, status] = read(
        c,
        "biiiibi",
      );
      const operation = psa.keyDerivationSetup(psa.ALG_TLS12_ECJPAKE_TO_PMS);
      c.status(capacityStatus, () => operation.setCapacity(capacity));
      c.status(inputStatus, () => operation.inputBytes(step, input));
      const output = !inputStatus && c.status(status, () => operation.outputBytes(expected.length));
      if (output) c.equal(output, expected);
    },
    derive_key_exercise(c) {
      const [type, bits, usage, algorithm] = read(c, "iiii", 4);
      const key = derivation(c).outputKey({ type, bits, usage, algorithm });
      checkAttributes(c, key, { type, bits });
      exercise(c, key);
    },
    derive_key_export(c) {
      const operation = derivation(c);
      const keys = read(c, "ii", 4).map((size) =>
        psa.exportKey(operation.outputKey(exportable(psa.KEY_TYPE_RAW_DATA, 8 * size))),
      );
      c.equal(concat(...keys), derivation(c).outputBytes(c.int(4) + c.int(5)));
    },
    derive_key_type: (c) =>
      c.equal(psa.exportKey(derivation(c).outputKey(exportable(c.int(4), c.int(5)))), c.bytes(6)),
    derive_key_custom: deriveCustom,
    derive_key_ext: deriveCustom,
    derive_key(c) {
      const operation = derivation(c);
      c.status(c.int(6), () => operation.outputKey(exportable(c.int(4), c.int(5))));
    },
    key_agreement_setup(c) {
      const [algorithm, type, policy, data, peerKey, status] = read(c, "iiibbi");
      const key = keyFor(type, data, psa.KEY_USAGE_DERIVE, policy);
      const operation = psa.keyDerivationSetup(algorithm);
      c.status(status, () => operation.keyAgreement(SECRET, key, peerKey));
    },
    key_agreement(c) {
      const [algorithm, type, data, peerKey, expected, status] = read(c, "iibbbi");
      const key = keyFor(type, data, psa.KEY_USAGE_DERIVE, algorithm);
      const shared = c.status(status, () => psa.rawKeyAgreement(algorithm, key, peerKey));
      if (!shared) return;
      c.equal(shared, expected);
      c.equal(
        psa.RAW_KEY_AGREEMENT_OUTPUT_SIZE(type, psa.getKeyAttributes(key).bits),
        expected.length,
      );
      for (const wrong of [peerKey.subarray(0, -1), concat([0], peerKey), concat([1], peerKey)]) {
        refused(c, "INVALID_ARGUMENT", () => psa.rawKeyAgreement(algorithm, key, wrong));
      }
    },
    key_agreement_capacity: (c) => drain(c, agreed(c), c.int(4)),
    key_agreement_output(c) {
      const operation = agreed(c);
      for (const expected of read(c, "bb", 4))
        c.equal(operation.outputBytes(expected.length), expected);
    },
  }),
};
