import { checkBytes, equalBytes, type Task, wipe } from "@tinsel/core";
import { deriveMaterial } from "../builtin/keys.ts";
import { checkTransparent } from "../drivers/dispatch.ts";
import {
  KEY_TYPE_IS_PUBLIC_KEY,
  KEY_TYPE_PASSWORD_HASH,
  KEY_USAGE_VERIFY_DERIVATION,
} from "../encodings/index.ts";
import { checkUint, checkValid, hasCode, invalid, notPermitted, unfit } from "../errors.ts";
import { completeAttributes, type KeyId, type NewKeyAttributes } from "../keys/attributes.ts";
import { createKey, importInto } from "../keys/create.ts";
import { withKey } from "../keys/lookup.ts";
import { type CustomKeyParameters, checkCustom } from "../keys/management.ts";
import { Deriver } from "./deriver.ts";
import { Lifecycle, type Operation, operation, type Script } from "./operation.ts";

/** The calls of a key derivation: first the inputs, in the algorithm's order, then the outputs. */
export interface KeyDerivationCalls {
  /** How many more bytes it can give. */
  getCapacity(): number;
  /** Lowers the capacity. */
  setCapacity(capacity: number): void;
  inputBytes(step: number, data: Uint8Array): void;
  inputInteger(step: number, value: number): void;
  inputKey(step: number, key: KeyId): void;
  /** Takes as input the secret shared with the owner of `peerKey`. */
  keyAgreement(step: number, privateKey: KeyId, peerKey: Uint8Array): void;
  /** The next bytes, at most 16 MiB. Asking beyond the capacity uses it up. */
  outputBytes(length: number): Uint8Array;
  /** Creates a key from the next bytes. The secret input must have been a key or an agreement. */
  outputKey(attributes: NewKeyAttributes): KeyId;
  /** `outputKey` with parameters, of which none is defined yet. */
  outputKeyCustom(
    attributes: NewKeyAttributes,
    custom: CustomKeyParameters,
    customData: Uint8Array,
  ): KeyId;
  /** Throws `PSA_ERROR_INVALID_SIGNATURE` unless these are the next bytes. */
  verifyBytes(expected: Uint8Array): void;
  /** `verifyBytes` for a key of the type `KEY_TYPE_PASSWORD_HASH`. */
  verifyKey(expected: KeyId): void;
}

/** A key derivation in progress. Abort it when done, to wipe its secret. */
export type KeyDerivationOperation = Operation<KeyDerivationCalls>;

function* outputKey(deriver: Deriver, attributes: NewKeyAttributes): Task<KeyId> {
  const wanted = completeAttributes(attributes);
  if (!wanted.bits) invalid("Say how many `bits` the key is to have.");
  if (!deriver.fromKey) notPermitted("A key can be derived only if the secret input was a key.");
  if (KEY_TYPE_IS_PUBLIC_KEY(wanted.type)) invalid("A public key cannot be derived alone.");
  return yield* createKey(wanted, function* (key) {
    const data = yield* deriveMaterial(key, (length) => deriver.output(length));
    try {
      return yield* importInto(key, data);
    } finally {
      wipe(data);
    }
  });
}

function* verifyBytes(deriver: Deriver, expected: Uint8Array): Task<void> {
  if (checkBytes(expected, "The expected output").length === 0)
    invalid("There is nothing to compare.");
  const actual = yield* deriver.draw(expected.length);
  const same = equalBytes(actual, expected);
  wipe(actual);
  checkValid(same, "The derived value");
}

/** The specification lets these failures leave the operation as it was. */
const isHarmless = (error: unknown, call: string): boolean =>
  call === "setCapacity" ||
  hasCode(error, "PSA_ERROR_INSUFFICIENT_DATA") ||
  (call.startsWith("verify") && hasCode(error, "PSA_ERROR_INVALID_SIGNATURE"));

/** Begins a key derivation, or a key agreement that one follows. */
export function keyDerivationSetup(algorithm: number): KeyDerivationOperation {
  const deriver = new Deriver(algorithm);
  const script: Script<KeyDerivationCalls> = {
    getCapacity: () => deriver.capacity,
    setCapacity(capacity: number) {
      deriver.capacity = checkUint(capacity, "The capacity", deriver.capacity);
    },
    inputBytes: (step: number, data: Uint8Array) => deriver.inputBytes(step, data),
    inputInteger: (step: number, value: number) => deriver.inputInteger(step, value),
    inputKey: (step: number, key: KeyId) => deriver.inputKey(step, key),
    keyAgreement: (step: number, key: KeyId, peerKey: Uint8Array) =>
      deriver.keyAgreement(step, key, peerKey),
    outputBytes: (length: number) => deriver.output(length),
    outputKey: (attributes: NewKeyAttributes) => outputKey(deriver, attributes),
    outputKeyCustom(attributes: NewKeyAttributes, custom: CustomKeyParameters, data: Uint8Array) {
      checkCustom(custom, data, false);
      return outputKey(deriver, attributes);
    },
    verifyBytes: (expected: Uint8Array) => verifyBytes(deriver, expected),
    verifyKey: (expected: KeyId) =>
      withKey(expected, KEY_USAGE_VERIFY_DERIVATION, algorithm, (key) => {
        if (key.attributes.type !== KEY_TYPE_PASSWORD_HASH) unfit(key.attributes.type, algorithm);
        checkTransparent(key.location);
        return verifyBytes(deriver, key.material);
      }),
  };
  return operation(new Lifecycle(() => deriver.release()), script, isHarmless);
}
