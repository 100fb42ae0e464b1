import {
  MBEDTLS_AES_ALT,
  MBEDTLS_AES_DECRYPT_ALT,
  MBEDTLS_AES_ENCRYPT_ALT,
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH,
  MBEDTLS_AES_SETKEY_DEC_ALT,
  MBEDTLS_AES_SETKEY_ENC_ALT,
  MBEDTLS_AES_USE_HARDWARE_ONLY,
  TINSEL_WASM,
} from "@tinsel/config";
import { type BlockCipher, blockCipher } from "../block-cipher.ts";
import { portableAes } from "./portable.ts";
import { wasmAes } from "./wasm.ts";

/** AES (FIPS 197). No engine of ours indexes a table by a secret. */
export const aes: BlockCipher = /* @__PURE__ */ blockCipher(
  "AES",
  16,
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH ? [16] : [16, 24, 32],
  "MBEDTLS_ERR_AES_INVALID_KEY_LENGTH",
  (key) =>
    MBEDTLS_AES_ALT ||
    MBEDTLS_AES_ENCRYPT_ALT ||
    MBEDTLS_AES_DECRYPT_ALT ||
    MBEDTLS_AES_SETKEY_ENC_ALT ||
    MBEDTLS_AES_SETKEY_DEC_ALT ||
    MBEDTLS_AES_USE_HARDWARE_ONLY
      ? {}
      : {
          wasm: TINSEL_WASM && (() => wasmAes(key)),
          portable: () => portableAes(key),
        },
);
