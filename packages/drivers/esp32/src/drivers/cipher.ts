import { aes, aria, camellia, portableAes, portableGcm } from "@tinsel/cipher";
import {
  MBEDTLS_AES_ALT,
  MBEDTLS_ARIA_C,
  MBEDTLS_CAMELLIA_C,
  MBEDTLS_GCM_ALT,
  MBEDTLS_GCM_C,
  TINSEL_ESP32_NO_AES,
} from "@tinsel/config";
import {
  type AeadPass,
  type BlockEngine,
  type ChainedBlocks,
  type CipherDriver,
  copyBytes,
  equalBytes,
  wipe,
} from "@tinsel/core";
import type { Chip } from "../chips.ts";
import type { Esp32Hal } from "../hal.ts";
import { call, ENGINE } from "./call.ts";

const BLOCK = 16;

function hardwareAes(hal: Esp32Hal, chip: Chip, key: Uint8Array): BlockEngine {
  const replace = (blocks: Uint8Array, action: () => Uint8Array): void => {
    if (!blocks.length) return;
    const result = call(blocks.length, action);
    blocks.set(result);
    wipe(result);
  };
  const cbc =
    (encrypt: boolean): ChainedBlocks =>
    (chain, blocks) => {
      const lastIn = copyBytes(blocks.subarray(-BLOCK));
      replace(blocks, () => hal.aesCbc(key, encrypt, chain, blocks));
      chain.set(encrypt ? blocks.subarray(-BLOCK) : lastIn);
      wipe(lastIn);
    };
  const gcm: AeadPass = (encrypt, nonce, aad, data, tag) => {
    // An empty message is not worth the accelerator.
    if (!data.length) return undefined;
    const result = call(data.length + BLOCK, () => hal.aesGcm(key, encrypt, nonce, aad, data));
    const computed = result.subarray(data.length, data.length + tag.length);
    if (encrypt) tag.set(computed);
    const right = equalBytes(tag, computed);
    data.set(result.subarray(0, data.length));
    wipe(result);
    return right;
  };
  return {
    engine: ENGINE,
    encrypt: (blocks) => replace(blocks, () => hal.aesEcb(key, true, blocks)),
    decrypt: (blocks) => replace(blocks, () => hal.aesEcb(key, false, blocks)),
    cbcEncrypt: cbc(true),
    cbcDecrypt: cbc(false),
    gcm: chip.gcm ? gcm : undefined,
    dispose: () => wipe(key),
  };
}

/** AES on the accelerator, and the portable code for whatever else an `_ALT` option took away. */
export function cipherDriver(hal: Esp32Hal, chip: Chip): CipherDriver {
  function blockCipher(cipher: string, key: Uint8Array): BlockEngine | undefined {
    if (cipher !== "AES") return undefined;
    if (!TINSEL_ESP32_NO_AES && chip.aes.includes(8 * key.length)) {
      return hardwareAes(hal, chip, copyBytes(key));
    }
    return MBEDTLS_AES_ALT ? portableAes(key) : undefined;
  }
  return {
    blockCipher,
    aead({ mode, cipher }, key) {
      if (!(MBEDTLS_GCM_C && MBEDTLS_GCM_ALT) || mode !== "GCM") return undefined;
      if (MBEDTLS_ARIA_C && cipher === "ARIA") return portableGcm(aria.schedule(key));
      if (MBEDTLS_CAMELLIA_C && cipher === "CAMELLIA") return portableGcm(camellia.schedule(key));
      return cipher === "AES" ? portableGcm(aes.schedule(key)) : undefined;
    },
  };
}
