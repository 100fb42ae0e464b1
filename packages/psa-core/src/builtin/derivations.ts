// PSA reads a derivation in pieces, up to a capacity that can be gigabytes, so it goes a block at a time.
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
import {
  hkdfBlocks,
  type NextBlock,
  type Prf,
  pbkdf2Blocks,
  tls12Blocks,
} from "@tinsel/kdf/internal";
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

/** Reads on through blocks of this size. `end` wipes whatever secrets `next` has of its own. */
function stream(size: number, next: NextBlock, end?: () => void): DerivationContext {
  const block = new Uint8Array(size);
  let used = size;
  let index = 0;
  return {
    output(length) {
      const output = new Uint8Array(length);
      for (let at = 0; at < length; at++) {
        if (used === size) {
          next(block, index++);
          used = 0;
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

/** It takes `prk` over. */
const expand = (hash: Hash, prk: Uint8Array, info: Uint8Array): DerivationContext =>
  stream(hash.size, hkdfBlocks(hash, prk, info), () => wipe(prk));

/** It takes `secret` over. */
function tlsPrf(
  hash: Hash,
  secret: Uint8Array,
  label: Uint8Array,
  seed: Uint8Array,
): DerivationContext {
  const chain = new Uint8Array(hash.size);
  return stream(hash.size, tls12Blocks(hash, secret, label, seed, chain), () =>
    wipe(secret, chain),
  );
}

function pbkdf2Hmac(
  hash: Hash,
  password: Uint8Array,
  salt: Uint8Array,
  cost: number,
): DerivationContext {
  const mac = createHmac(hash, password);
  const prf: Prf = (data, out) => mac.reset().update(data).digest(out);
  return stream(hash.size, pbkdf2Blocks(prf, salt, cost), () => mac[Symbol.dispose]());
}

function pbkdf2Cmac(password: Uint8Array, salt: Uint8Array, cost: number): DerivationContext {
  const mac = createCmacPrf128(password);
  const prf: Prf = (data, out) => {
    const tag = mac.update(data).finish();
    out.set(tag);
    wipe(tag);
  };
  return stream(16, pbkdf2Blocks(prf, salt, cost), () => mac[Symbol.dispose]());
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
  const input = (step: number): Uint8Array => (given(step) ?? EMPTY) as Uint8Array;
  const secret = input(KEY_DERIVATION_INPUT_SECRET);
  const salt = input(KEY_DERIVATION_INPUT_SALT);
  const info = input(KEY_DERIVATION_INPUT_INFO);
  const label = input(KEY_DERIVATION_INPUT_LABEL);
  const seed = input(KEY_DERIVATION_INPUT_SEED);
  const password = input(KEY_DERIVATION_INPUT_PASSWORD);
  const cost = given(KEY_DERIVATION_INPUT_COST) as number;

  if (
    MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_AES_CMAC_PRF_128 &&
    algorithm === ALG_PBKDF2_AES_CMAC_PRF_128
  ) {
    return pbkdf2Cmac(password, salt, cost);
  }
  const hash = hashIn(algorithm);
  if (MBEDTLS_PSA_BUILTIN_ALG_HKDF && ALG_IS_HKDF(algorithm)) {
    return expand(hash, hmac(hash, salt, secret), info);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXTRACT && ALG_IS_HKDF_EXTRACT(algorithm)) {
    return stream(hash.size, (block) => hmac(hash, salt, secret, block));
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_HKDF_EXPAND && ALG_IS_HKDF_EXPAND(algorithm)) {
    return expand(hash, copyBytes(secret), info);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_TLS12_PRF && ALG_IS_TLS12_PRF(algorithm)) {
    return tlsPrf(hash, copyBytes(secret), label, seed);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_TLS12_PSK_TO_MS && ALG_IS_TLS12_PSK_TO_MS(algorithm)) {
    const other = given(KEY_DERIVATION_INPUT_OTHER_SECRET) as Uint8Array | undefined;
    return tlsPrf(hash, premaster(secret, other), label, seed);
  }
  if (MBEDTLS_PSA_BUILTIN_ALG_TLS12_ECJPAKE_TO_PMS && algorithm === ALG_TLS12_ECJPAKE_TO_PMS) {
    // The hash of the shared point's x.
    return stream(hash.size, (block) => hash(secret.subarray(1, 33), block));
  }
  return MBEDTLS_PSA_BUILTIN_ALG_PBKDF2_HMAC && ALG_IS_PBKDF2_HMAC(algorithm)
    ? pbkdf2Hmac(hash, password, salt, cost)
    : unsupportedAlgorithm(algorithm);
}
