import { bitLength, createPower, maskBelow, trim } from "@tinsel/bignum";
import { MBEDTLS_MPI_MAX_SIZE, MBEDTLS_RSA_ALT } from "@tinsel/config";
import { checkBytes, fail, type Power, TinselError } from "@tinsel/core";
import { badInput, checkKey } from "./errors.ts";

/** An RSA public key. Its numbers are big-endian, without leading zeros. */
export interface RsaPublicKey {
  readonly n: Uint8Array;
  readonly e: Uint8Array;
  readonly bits: number;
  /** The length of a signature or ciphertext in bytes. */
  readonly size: number;
  /** Chosen when the key is first used. */
  readonly engine: string;
  /** The bare operation, without padding, on `size` bytes that are less than `n`. */
  apply(input: Uint8Array): Uint8Array;
}

/** Throws unless `input` is as long as the modulus, and less. */
export function checkInput(key: RsaPublicKey, input: Uint8Array, side: "PUBLIC" | "PRIVATE"): void {
  if (checkBytes(input, "The input").length !== key.size) {
    badInput(`This key works on ${key.size} bytes, not ${input.length}.`);
  }
  if (!maskBelow(input, key.n)) {
    const message = "The input is not less than the key's modulus.";
    const cause = new TinselError("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", message);
    fail(`MBEDTLS_ERR_RSA_${side}_FAILED`, message, cause);
  }
}

/** Checks and copies a public key. The modulus has from 128 bits to `MBEDTLS_MPI_MAX_SIZE` bytes. */
export function createPublicKey(parts: {
  readonly n: Uint8Array;
  readonly e: Uint8Array;
}): RsaPublicKey {
  const n = trim(checkBytes(parts.n, "The modulus"));
  const e = trim(checkBytes(parts.e, "The exponent"));
  const bits = bitLength(n);
  const most = 8 * MBEDTLS_MPI_MAX_SIZE;
  checkKey(bits >= 128 && bits <= most, `has ${bits} bits, outside the limits of 128 and ${most}`);
  checkKey(n[n.length - 1] & 1, "has an even modulus");
  checkKey(e[e.length - 1] & 1 && bitLength(e) > 1 && maskBelow(e, n), "has an invalid exponent");
  let power: Power | undefined;
  const prepared = (): Power => {
    power ??= createPower(n, MBEDTLS_RSA_ALT);
    return power;
  };
  const key: RsaPublicKey = {
    n,
    e,
    bits,
    size: n.length,
    get engine() {
      return prepared().engine;
    },
    apply(input) {
      checkInput(key, input, "PUBLIC");
      return prepared().powPublic(input, e);
    },
  };
  return key;
}
