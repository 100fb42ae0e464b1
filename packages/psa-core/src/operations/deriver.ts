import { checkBytes, concat, copyBytes, fail, isBytes, type Task, wipe } from "@tinsel/core";
import { derivationContext } from "../builtin/derivations.ts";
import { dispatch, enter } from "../drivers/dispatch.ts";
import type { DerivationContext, DerivationInput } from "../drivers/types.ts";
import {
  ALG_IS_KEY_AGREEMENT,
  ALG_IS_KEY_DERIVATION_OR_AGREEMENT,
  ALG_IS_PBKDF2,
  ALG_IS_RAW_KEY_AGREEMENT,
  ALG_KEY_AGREEMENT_GET_KDF,
  ALG_TLS12_ECJPAKE_TO_PMS,
  KEY_DERIVATION_INPUT_COST,
  KEY_DERIVATION_INPUT_OTHER_SECRET,
  KEY_DERIVATION_INPUT_PASSWORD,
  KEY_DERIVATION_INPUT_SALT,
  KEY_DERIVATION_INPUT_SECRET,
  KEY_TYPE_DERIVE,
  KEY_USAGE_DERIVE,
  KEY_USAGE_VERIFY_DERIVATION,
} from "../encodings/index.ts";
import {
  badState,
  checkKind,
  checkUint,
  hex,
  invalid,
  notPermitted,
  unsupported,
} from "../errors.ts";
import type { KeyId } from "../keys/attributes.ts";
import { Key } from "../keys/key.ts";
import { holdKey } from "../keys/lookup.ts";
import { agreeSteps } from "./asymmetric.ts";
import { checkInputType, type DerivationRules, rulesOf } from "./derivation-rules.ts";

/** The most bytes that one call gives. */
const MAX_OUTPUT = 0x1000000;

/**
 * One key derivation. It collects and checks its inputs, and at the first output hands them all to a
 * driver or to the built-in code.
 */
export class Deriver {
  capacity: number;
  /** Set once the secret has come from a key. Otherwise a derived key would be no better kept. */
  fromKey = false;
  /** Set by a key that may only check a derivation's output. */
  verifyOnly = false;
  readonly #algorithm: number;
  readonly #kdf: number;
  readonly #rules: DerivationRules;
  readonly #inputs: DerivationInput[] = [];
  #location = 0;
  #context: DerivationContext | undefined;

  constructor(algorithm: number) {
    checkKind(algorithm, ALG_IS_KEY_DERIVATION_OR_AGREEMENT, "a key derivation");
    if (ALG_IS_RAW_KEY_AGREEMENT(algorithm))
      invalid("For an agreement alone, use rawKeyAgreement.");
    this.#algorithm = algorithm;
    this.#kdf = ALG_IS_KEY_AGREEMENT(algorithm) ? ALG_KEY_AGREEMENT_GET_KDF(algorithm) : algorithm;
    this.#rules = rulesOf(this.#kdf);
    this.capacity = this.#rules.capacity;
  }

  /** The orders of inputs that begin with those so far. */
  #orders(): readonly (readonly number[])[] {
    return this.#rules.orders.filter((order) =>
      this.#inputs.every(({ step }, i) => order[i] === step),
    );
  }

  #checkNext(step: number, isInteger: boolean): void {
    const known = this.#rules.orders.some((order) => order.includes(step));
    if (!known || isInteger !== (step === KEY_DERIVATION_INPUT_COST)) {
      invalid(`This derivation has no such input ${hex(checkUint(step, "The step"))}.`);
    }
    if (!this.#orders().some((order) => order[this.#inputs.length] === step)) {
      badState(`The input ${hex(step)} comes twice, or out of order.`);
    }
  }

  inputInteger(step: number, value: number): void {
    this.#checkNext(step, true);
    if (value > 0xffffffff) unsupported("A cost of more than 2^32 - 1");
    if (!checkUint(value, "The cost")) invalid("The cost cannot be 0.");
    this.#inputs.push({ step, value });
  }

  inputBytes(step: number, data: Uint8Array): void {
    checkBytes(data, "The input");
    const last = this.#inputs[this.#inputs.length - 1];
    const moreSalt =
      ALG_IS_PBKDF2(this.#kdf) && step === KEY_DERIVATION_INPUT_SALT && step === last?.step;
    if (moreSalt && isBytes(last.value)) {
      this.#inputs[this.#inputs.length - 1] = { step, value: concat(last.value, data) };
      return;
    }
    this.#checkNext(step, false);
    if (step === KEY_DERIVATION_INPUT_SECRET) this.#rules.checkSecret?.(data.length, data);
    if (step === KEY_DERIVATION_INPUT_OTHER_SECRET)
      checkUint(data.length, "The other secret's length", 0xffff);
    this.#inputs.push({ step, value: copyBytes(data) });
  }

  #inputOpaque(step: number, key: Key): void {
    this.#checkNext(step, false);
    if (step === KEY_DERIVATION_INPUT_SECRET) this.#rules.checkSecret?.(key.attributes.bits / 8);
    if (key.location !== (this.#location || key.location))
      unsupported("A derivation from keys in two locations");
    this.#location = key.location;
    this.#inputs.push({ step, value: key.hold() });
  }

  #noteKey(step: number): void {
    this.fromKey ||= step === KEY_DERIVATION_INPUT_SECRET || step === KEY_DERIVATION_INPUT_PASSWORD;
  }

  *inputKey(step: number, id: KeyId): Task<void> {
    const key = yield* holdKey(id, KEY_USAGE_DERIVE | KEY_USAGE_VERIFY_DERIVATION, this.#algorithm);
    try {
      checkInputType(step, key.attributes.type);
      if (key.location) this.#inputOpaque(step, key);
      else this.inputBytes(step, key.material);
      this.verifyOnly ||= !(key.attributes.usage & KEY_USAGE_DERIVE);
      this.#noteKey(step);
    } finally {
      key.release();
    }
  }

  *keyAgreement(step: number, privateKey: KeyId, peerKey: Uint8Array): Task<void> {
    checkInputType(step, KEY_TYPE_DERIVE);
    const shared = yield* agreeSteps(this.#algorithm, privateKey, peerKey);
    try {
      this.inputBytes(step, shared);
      this.#noteKey(step);
    } finally {
      wipe(shared);
    }
  }

  /** The next bytes, whatever the keys' policies say of them. */
  *draw(length: number): Task<Uint8Array> {
    checkUint(length, "The length", MAX_OUTPUT);
    if (length > this.capacity || this.capacity === 0) {
      this.capacity = 0;
      fail("PSA_ERROR_INSUFFICIENT_DATA", "The derivation's capacity is used up.");
    }
    if (!this.#orders().some((order) => order.length === this.#inputs.length)) {
      badState("The derivation lacks an input.");
    }
    if (this.#kdf === ALG_TLS12_ECJPAKE_TO_PMS && length !== 32)
      invalid("The premaster secret has 32 bytes.");
    this.#context ??= yield* dispatch(
      this.#location,
      (driver) => driver.keyDerivation?.(this.#kdf, this.#inputs),
      () => derivationContext(this.#kdf, this.#inputs),
    );
    const context = this.#context;
    this.capacity -= length;
    return yield* enter(() => context.output(length));
  }

  /** The next bytes, for the caller to see. */
  *output(length: number): Task<Uint8Array> {
    if (this.verifyOnly) notPermitted("An input key may only verify a derivation.");
    return yield* this.draw(length);
  }

  release(): void {
    try {
      this.#context?.abort?.();
    } finally {
      for (const { value } of this.#inputs.splice(0)) {
        if (value instanceof Key) value.release();
        else if (isBytes(value)) wipe(value);
      }
    }
  }
}
