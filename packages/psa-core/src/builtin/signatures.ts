// Picks the built-in signature scheme for a key, and lets ECDSA be done a part at a time.

import {
  MBEDTLS_ECP_RESTARTABLE,
  MBEDTLS_PSA_BUILTIN_ALG_DETERMINISTIC_ECDSA,
  MBEDTLS_PSA_BUILTIN_ALG_ECDSA,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC,
  MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY,
} from "@tinsel/config";
import { runSync, type Task } from "@tinsel/core";
import type { InterruptibleContext } from "../drivers/types.ts";
import {
  ALG_IS_DETERMINISTIC_ECDSA,
  ALG_IS_ECDSA,
  ALG_IS_RANDOMIZED_ECDSA,
  ALG_IS_RSA_PKCS1V15_SIGN,
  ALG_IS_RSA_PSS,
  ECDSA_SIGNATURE_SIZE,
  INTERRUPTIBLE_MAX_OPS_UNLIMITED,
  KEY_TYPE_IS_ECC,
  KEY_TYPE_IS_RSA,
} from "../encodings/index.ts";
import { checkValid, hex, unfit, unsupported, unsupportedAlgorithm } from "../errors.ts";
import type { Key } from "../keys/key.ts";
import { signEcdsa, verifyEcdsa } from "./ecc.ts";
import { signRsa, verifyRsa } from "./rsa.ts";

/** The field multiplications that ECDSA does between two looks at its budget. */
const QUANTUM = 50;

const isRsaScheme = (algorithm: number): boolean =>
  ALG_IS_RSA_PKCS1V15_SIGN(algorithm) || ALG_IS_RSA_PSS(algorithm);

const canSignEcdsa = (algorithm: number): boolean =>
  (MBEDTLS_PSA_BUILTIN_ALG_ECDSA && ALG_IS_RANDOMIZED_ECDSA(algorithm)) ||
  (MBEDTLS_PSA_BUILTIN_ALG_DETERMINISTIC_ECDSA && ALG_IS_DETERMINISTIC_ECDSA(algorithm));

/** Throws for a key and an algorithm that the built-in code cannot put together. */
function refuse({ attributes: { type } }: Key, algorithm: number): never {
  const rsaOnOther = isRsaScheme(algorithm) && !KEY_TYPE_IS_RSA(type);
  const ecdsaOnOther = ALG_IS_ECDSA(algorithm) && !KEY_TYPE_IS_ECC(type);
  return rsaOnOther || ecdsaOnOther ? unfit(type, algorithm) : unsupportedAlgorithm(algorithm);
}

const ECDSA: boolean = MBEDTLS_PSA_BUILTIN_ALG_ECDSA || MBEDTLS_PSA_BUILTIN_ALG_DETERMINISTIC_ECDSA;

export function builtinSign(key: Key, algorithm: number, hash: Uint8Array): Uint8Array {
  const { type } = key.attributes;
  if (ECDSA && KEY_TYPE_IS_ECC(type) && canSignEcdsa(algorithm)) {
    return runSync(signEcdsa(key, algorithm, hash));
  }
  const byRsa = MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_KEY_PAIR_BASIC && KEY_TYPE_IS_RSA(type);
  return byRsa && isRsaScheme(algorithm) ? signRsa(key, algorithm, hash) : refuse(key, algorithm);
}

export function builtinVerify(
  key: Key,
  algorithm: number,
  hash: Uint8Array,
  signature: Uint8Array,
): boolean {
  const { type } = key.attributes;
  if (ECDSA && KEY_TYPE_IS_ECC(type) && ALG_IS_ECDSA(algorithm)) {
    return runSync(verifyEcdsa(key, algorithm, hash, signature));
  }
  return MBEDTLS_PSA_BUILTIN_KEY_TYPE_RSA_PUBLIC_KEY &&
    KEY_TYPE_IS_RSA(type) &&
    isRsaScheme(algorithm)
    ? verifyRsa(key, algorithm, hash, signature)
    : refuse(key, algorithm);
}

function inParts<T>(begin: (quantum: number) => Task<T>): InterruptibleContext<T> {
  let task: Task<T> | undefined;
  return {
    complete(maxOps) {
      // Only the portable engine can pause, so a first call without a limit does not ask it to.
      task ??= begin(maxOps === INTERRUPTIBLE_MAX_OPS_UNLIMITED ? 0 : QUANTUM);
      for (let ops = QUANTUM; ; ops += QUANTUM) {
        const step = task.next();
        if (step.done) return { ops, result: step.value };
        if (ops + QUANTUM > maxOps) return { ops };
      }
    },
    abort: () => void task?.return(undefined as T),
  };
}

const notInParts = (algorithm: number): never =>
  unsupported(`Interrupting the algorithm ${hex(algorithm)} with this key`);

export function signInParts(
  key: Key,
  algorithm: number,
  hash: Uint8Array,
): InterruptibleContext<Uint8Array> {
  return ECDSA &&
    MBEDTLS_ECP_RESTARTABLE &&
    KEY_TYPE_IS_ECC(key.attributes.type) &&
    canSignEcdsa(algorithm)
    ? inParts((quantum) => signEcdsa(key, algorithm, hash, quantum))
    : notInParts(algorithm);
}

export function verifyInParts(
  key: Key,
  algorithm: number,
  hash: Uint8Array,
  signature: Uint8Array,
): InterruptibleContext<boolean> {
  const { type, bits } = key.attributes;
  if (!(ECDSA && MBEDTLS_ECP_RESTARTABLE && KEY_TYPE_IS_ECC(type) && ALG_IS_ECDSA(algorithm))) {
    return notInParts(algorithm);
  }
  checkValid(signature.length === ECDSA_SIGNATURE_SIZE(bits), "The signature");
  return inParts((quantum) => verifyEcdsa(key, algorithm, hash, signature, quantum));
}
