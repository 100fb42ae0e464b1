// The derivations as streams of blocks. PSA reads their output in pieces, up to a capacity that can
// be gigabytes, which the one-shot functions of `@tinsel/kdf` would have to hold all at once.

import { createCmacPrf128 } from "@tinsel/cipher";
import {
  MBEDTLS_PSA_BUILTIN_ALG_HKDF,
  MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXPAND,
  MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXTRACT,
  MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_AES_CMAC_PRF_128,
  MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_HMAC,
  MBEDTLS_PSA_BUILTIN_ALG_TLS12_ECJPAKE_TO_PMS,
  MBEDTLS_PSA_BUILTIN_ALG_TLS12_PRF,
  MBEDTLS_PSA_BUILTIN_ALG_TLS12_PSK_TO_MS,
} from "@tinsel/config";
import { concat, copyBytes, EMPTY, type Hash, uintToBytes, wipe } from "@tinsel/core";
import { createHmac, hmac } from "@tinsel/md";
import type { DerivationContext, DerivationInput } from "../drivers/types.ts";
import {
  ALG_IS_HKDF,
  ALG_IS_HKDF_EXPAND,
  ALG_IS_HKDF_EXTRACT,
  ALG_IS_PBKDF2_HMAC,
  ALG_IS_TLS12_PRF,
  ALG_IS_TLS12_PSK_TO_MS,
  ALG_PBKDF2_AES_CMAC_PRF_128,
  ALG_TLS12_ECJPAKE_TO_PMS,
  KEY_DERIVATION_INPUT_COST,
  KEY_DERIVATION_INPUT_INFO,
  KEY_DERIVATION_INPUT_LABEL,
  KEY_DERIVATION_INPUT_OTHER_SECRET,
  KEY_DERIVATION_INPUT_PASSWORD,
  KEY_DERIVATION_INPUT_SALT,
  KEY_DERIVATION_INPUT_SECRET,
  KEY_DERIVATION_INPUT_SEED,
} from "../encodings/index.ts";
import { unsupportedAlgorithm } from "../errors.ts";
import { hashIn } from "./hashes.ts";

/** A keyed function of the parts, one after another. */
interface Prf extends Disposable {
  of(...parts: Uint8Array[]): Uint8Array;
}

/** A derivation's bytes for one step, or none. */
type Input = (step: number) => Uint8Array;

function hmacPrf(hash: Hash, key: Uint8Array): Prf {
  const mac = createHmac(hash, key);
  return {
    of: (...parts) => mac.reset().update(parts).digest(),
    [Symbol.dispose]: () => mac[Symbol.dispose](),
  };
}

function cmacPrf(key: Uint8Array): Prf {
  const mac = createCmacPrf128(key);
  return {
    of: (...parts) => parts.reduce((context, part) => context.update(part), mac).finish(),
    [Symbol.dispose]: () => mac[Symbol.dispose](),
  };
}

/** Reads from blocks, which `next` makes of their number, from 1, and of the one before. */
function stream(
  next: (index: number, last: Uint8Array) => Uint8Array,
  end?: () => void,
): DerivationContext {
  let block = EMPTY;
  let used = 0;
  let index = 0;
  return {
    output(length) {
      const output = new Uint8Array(length);
      for (let at = 0; at < length; at++) {
        if (used === block.length) {
          const last = block;
          block = next(++index, last);
          used = 0;
          wipe(last);
        }
        output[at] = block[used++];
      }
      return output;
    },
    abort() {
      wipe(block);
      end?.();
    },
  };
}

/** RFC 5869, 2.3. */
const expand = (prf: Prf, info: Uint8Array): DerivationContext =>
  stream((index, last) => prf.of(last, info, Uint8Array.of(index)), prf[Symbol.dispose]);

/** RFC 5246, 5. */
function tlsPrf(prf: Prf, input: Input): DerivationContext {
  const seed = concat(input(KEY_DERIVATION_INPUT_LABEL), input(KEY_DERIVATION_INPUT_SEED));
  let chain = copyBytes(seed);
  const next = (): Uint8Array => {
    const last = chain;
    chain = prf.of(last);
    wipe(last);
    return prf.of(chain, seed);
  };
  return stream(next, () => {
    wipe(chain);
    prf[Symbol.dispose]();
  });
}

/** RFC 8018, 5.2. */
function pbkdf2(prf: Prf, salt: Uint8Array, cost: number): DerivationContext {
  return stream((index) => {
    let link = prf.of(salt, uintToBytes(index, 4));
    const block = copyBytes(link);
    for (let round = 1; round < cost; round++) {
      const last = link;
      link = prf.of(last);
      wipe(last);
      for (let i = 0; i < link.length; i++) block[i] ^= link[i];
    }
    wipe(link);
    return block;
  }, prf[Symbol.dispose]);
}

/** HMAC under a key that nothing else needs. */
function consuming(hash: Hash, key: Uint8Array): Prf {
  const prf = hmacPrf(hash, key);
  wipe(key);
  return prf;
}

/** RFC 4279, 2. Plain PSK has zeros for the other secret. */
const premaster = (psk: Uint8Array, other: Uint8Array = new Uint8Array(psk.length)): Uint8Array =>
  concat(uintToBytes(other.length, 2), other, uintToBytes(psk.length, 2), psk);

/** The built-in derivation over these inputs, which are complete and outlive it. */
export function derivationContext(
  algorithm: number,
  inputs: readonly DerivationInput[],
): DerivationContext {
  const given = (step: number) => inputs.find((input) => input.step === step)?.value;
  const input: Input = (step) => (given(step) ?? EMPTY) as Uint8Array;
  const secret = input(KEY_DERIVATION_INPUT_SECRET);
  const salt = input(KEY_DERIVATION_INPUT_SALT);
  const info = input(KEY_DERIVATION_INPUT_INFO);
  const password = input(KEY_DERIVATION_INPUT_PASSWORD);
  const cost = given(KEY_DERIVATION_INPUT_COST) as number;

  if (
    MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_AES_CMAC_PRF_128 &&
    algorithm === ALG_PBKDF2_AES_CMAC_PRF_128
  ) {
    return pbkdf2(cmacPrf(password), salt, cost);
  }
  const hash = hashIn(algorithm);
  if (MBEDTLS_PSA_BUILTIN_ALG_HKDF && ALG_IS_HKDF(algorithm)) {
    return expand(consuming(hash, hmac(hash, salt, secret)), info);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXTRACT && ALG_IS_HKDF_EXTRACT(algorithm)) {
    return stream(() => hmac(hash, salt, secret));
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXPAND && ALG_IS_HKDF_EXPAND(algorithm)) {
    return expand(hmacPrf(hash, secret), info);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_TLS12_PRF && ALG_IS_TLS12_PRF(algorithm)) {
    return tlsPrf(hmacPrf(hash, secret), input);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_TLS12_PSK_TO_MS && ALG_IS_TLS12_PSK_TO_MS(algorithm)) {
    const other = given(KEY_DERIVATION_INPUT_OTHER_SECRET) as Uint8Array | undefined;
    return tlsPrf(consuming(hash, premaster(secret, other)), input);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_TLS12_ECJPAKE_TO_PMS && algorithm === ALG_TLS12_ECJPAKE_TO_PMS) {
    // The hash of the shared point's x.
    return stream(() => hash(secret.subarray(1, 33)));
  }
  return MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_HMAC && ALG_IS_PBKDF2_HMAC(algorithm)
    ? pbkdf2(hmacPrf(hash, password), salt, cost)
    : unsupportedAlgorithm(algorithm);
}
