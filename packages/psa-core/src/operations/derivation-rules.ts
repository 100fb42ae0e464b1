// Which inputs each derivation takes, in what order, and how much it can give.

import {
  PSA_WANT_ALG_HKDF,
  PSA_WANT_ALG_HKDF_EXPAND,
  PSA_WANT_ALG_HKDF_EXTRACT,
  PSA_WANT_ALG_PBKDF2_AES_CMAC_PRF_128,
  PSA_WANT_ALG_PBKDF2_HMAC,
  PSA_WANT_ALG_TLS12_ECJPAKE_TO_PMS,
  PSA_WANT_ALG_TLS12_PRF,
  PSA_WANT_ALG_TLS12_PSK_TO_MS,
} from "@tinsel/config";
import { hashIn } from "../builtin/hashes.ts";
import {
  ALG_IS_HKDF,
  ALG_IS_HKDF_EXPAND,
  ALG_IS_HKDF_EXTRACT,
  ALG_IS_PBKDF2_HMAC,
  ALG_IS_TLS12_PRF,
  ALG_IS_TLS12_PSK_TO_MS,
  ALG_PBKDF2_AES_CMAC_PRF_128,
  ALG_TLS12_ECJPAKE_TO_PMS,
  HASH_LENGTH,
  KEY_DERIVATION_INPUT_COST,
  KEY_DERIVATION_INPUT_INFO,
  KEY_DERIVATION_INPUT_LABEL,
  KEY_DERIVATION_INPUT_OTHER_SECRET,
  KEY_DERIVATION_INPUT_PASSWORD,
  KEY_DERIVATION_INPUT_SALT,
  KEY_DERIVATION_INPUT_SECRET,
  KEY_DERIVATION_INPUT_SEED,
  KEY_DERIVATION_UNLIMITED_CAPACITY,
  KEY_TYPE_DERIVE,
  KEY_TYPE_PASSWORD,
  KEY_TYPE_RAW_DATA,
  TLS12_PSK_TO_MS_PSK_MAX_SIZE,
} from "../encodings/index.ts";
import { checkUint, hex, invalid, unsupportedAlgorithm } from "../errors.ts";
import { stateIfAny } from "../state.ts";

/** What a derivation is like from outside. */
export interface DerivationRules {
  /** Every complete order of inputs. */
  readonly orders: readonly (readonly number[])[];
  readonly capacity: number;
  /** Throws for a secret that the algorithm cannot take. Its bytes are known unless it is opaque. */
  checkSecret?(length: number, bytes?: Uint8Array): void;
}

const SECRET = KEY_DERIVATION_INPUT_SECRET;
const OTHER = KEY_DERIVATION_INPUT_OTHER_SECRET;
const PASSWORD = KEY_DERIVATION_INPUT_PASSWORD;
const LABEL = KEY_DERIVATION_INPUT_LABEL;
const SALT = KEY_DERIVATION_INPUT_SALT;
const INFO = KEY_DERIVATION_INPUT_INFO;
const SEED = KEY_DERIVATION_INPUT_SEED;
const COST = KEY_DERIVATION_INPUT_COST;

const pbkdf2Rules = (blockSize: number): DerivationRules => ({
  orders: [[COST, SALT, PASSWORD]],
  capacity: 0xffffffff * blockSize,
});

function rulesWithHash(algorithm: number, size: number): DerivationRules | undefined {
  if (PSA_WANT_ALG_HKDF && ALG_IS_HKDF(algorithm)) {
    const salted = [
      [SALT, SECRET, INFO],
      [SALT, INFO, SECRET],
      [INFO, SALT, SECRET],
    ];
    return { orders: [...salted, [SECRET, INFO], [INFO, SECRET]], capacity: 255 * size };
  }
  if (PSA_WANT_ALG_HKDF_EXTRACT && ALG_IS_HKDF_EXTRACT(algorithm)) {
    return { orders: [[SALT, SECRET]], capacity: size };
  }
  if (PSA_WANT_ALG_HKDF_EXPAND && ALG_IS_HKDF_EXPAND(algorithm)) {
    return {
      orders: [[SECRET, INFO]],
      capacity: 255 * size,
      checkSecret: (length) => length === size || invalid(`The secret must have ${size} bytes.`),
    };
  }
  if (PSA_WANT_ALG_TLS12_PRF && ALG_IS_TLS12_PRF(algorithm)) {
    return { orders: [[SEED, SECRET, LABEL]], capacity: KEY_DERIVATION_UNLIMITED_CAPACITY };
  }
  if (PSA_WANT_ALG_TLS12_PSK_TO_MS && ALG_IS_TLS12_PSK_TO_MS(algorithm)) {
    return {
      orders: [
        [SEED, SECRET, LABEL],
        [SEED, OTHER, SECRET, LABEL],
      ],
      capacity: 48,
      checkSecret: (length) => checkUint(length, "The PSK's length", TLS12_PSK_TO_MS_PSK_MAX_SIZE),
    };
  }
  if (PSA_WANT_ALG_TLS12_ECJPAKE_TO_PMS && algorithm === ALG_TLS12_ECJPAKE_TO_PMS) {
    return {
      orders: [[SECRET]],
      capacity: size,
      checkSecret: (length, bytes) =>
        (length === 65 && (bytes?.[0] ?? 4) === 4) ||
        invalid("The secret must be an uncompressed point on P-256."),
    };
  }
  return PSA_WANT_ALG_PBKDF2_HMAC && ALG_IS_PBKDF2_HMAC(algorithm) ? pbkdf2Rules(size) : undefined;
}

/** The rules of a derivation that this build wants. */
export function rulesOf(algorithm: number): DerivationRules {
  if (PSA_WANT_ALG_PBKDF2_AES_CMAC_PRF_128 && algorithm === ALG_PBKDF2_AES_CMAC_PRF_128) {
    return pbkdf2Rules(16);
  }
  // A driver may have a hash that the built-in code lacks.
  const size = stateIfAny()?.drivers.length ? HASH_LENGTH(algorithm) : hashIn(algorithm).size;
  return (size > 0 && rulesWithHash(algorithm, size)) || unsupportedAlgorithm(algorithm);
}

/** Throws unless a key of this type may be the input of this step. */
export function checkInputType(step: number, type: number): void {
  const secret = step === SECRET || step === OTHER || step === PASSWORD;
  const fits = secret
    ? type === KEY_TYPE_DERIVE || (step === PASSWORD && type === KEY_TYPE_PASSWORD)
    : type === KEY_TYPE_RAW_DATA;
  if (!fits) invalid(`A key of type ${hex(type)} cannot be the input ${hex(step)}.`);
}
