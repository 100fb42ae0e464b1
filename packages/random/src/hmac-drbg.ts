import {
  MBEDTLS_HMAC_DRBG_MAX_INPUT,
  MBEDTLS_HMAC_DRBG_MAX_REQUEST,
  MBEDTLS_HMAC_DRBG_MAX_SEED_INPUT,
  MBEDTLS_HMAC_DRBG_RESEED_INTERVAL,
} from "@tinsel/config";
import { fail, type Hash, lastingBytes } from "@tinsel/core";
import { hmac } from "@tinsel/md";
import { type Drbg, type DrbgOptions, instantiate, type Mechanism } from "./drbg.ts";

function engineOf(hash: Hash): string {
  if (hash.current) return hash.current().name;
  const probe = hash.create();
  probe[Symbol.dispose]();
  return probe.engine;
}

/** NIST SP 800-90A, section 10.1.2. */
function mechanism(hash: Hash): Mechanism {
  const { size } = hash;
  const key = lastingBytes(size);
  const value = lastingBytes(size).fill(1);
  const separator = lastingBytes(1);
  const absorb = (material: Uint8Array): void => {
    for (separator[0] = 0; separator[0] < (material.length ? 2 : 1); separator[0]++) {
      hmac(hash, key, [value, separator, material], key);
      hmac(hash, key, value, value);
    }
  };
  return {
    kind: "HMAC_DRBG",
    engine: engineOf(hash),
    limits: [
      MBEDTLS_HMAC_DRBG_MAX_REQUEST,
      MBEDTLS_HMAC_DRBG_MAX_INPUT,
      MBEDTLS_HMAC_DRBG_MAX_SEED_INPUT,
    ],
    interval: MBEDTLS_HMAC_DRBG_RESEED_INTERVAL,
    state: [key, value],
    absorb,
    generate(length, additional) {
      if (additional.length) absorb(additional);
      const output = new Uint8Array(length);
      for (let at = 0; at < length; at += size) {
        hmac(hash, key, value, value);
        for (let i = 0; i < size && at + i < length; i++) output[at + i] = value[i];
      }
      absorb(additional);
      return output;
    },
  };
}

/** HMAC_DRBG (NIST SP 800-90A). With `{ seed }` it is the generator of RFC 6979. */
export function createHmacDrbg(hash: Hash, options: DrbgOptions = {}): Drbg {
  if (!hash?.size) fail("MBEDTLS_ERR_MD_BAD_INPUT_DATA", "Expected a hash, such as sha256.");
  // By default, the hash's security strength (NIST SP 800-57, part 1, table 3).
  const { entropyLength = hash.size <= 20 ? 16 : hash.size <= 28 ? 24 : 32 } = options;
  return instantiate(mechanism(hash), options, entropyLength, entropyLength >> 1);
}
