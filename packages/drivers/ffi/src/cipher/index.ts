import {
  MBEDTLS_AES_C,
  MBEDTLS_ARIA_C,
  MBEDTLS_CAMELLIA_C,
  MBEDTLS_CCM_C,
  MBEDTLS_CHACHA20_C,
  MBEDTLS_CHACHAPOLY_C,
  MBEDTLS_CIPHER_MODE_XTS,
  MBEDTLS_DES_C,
  MBEDTLS_GCM_C,
  MBEDTLS_POLY1305_C,
} from "@tinsel/config";
import type { CipherDriver } from "@tinsel/core";
import { aead } from "./aead.ts";
import { blockCipher, xts } from "./block.ts";
import { chacha20, poly1305 } from "./chacha.ts";

/** The entry points for ciphers. CMAC and key wrapping run over `blockCipher`. */
export function cipherDriver(): CipherDriver {
  return {
    blockCipher:
      MBEDTLS_AES_C || MBEDTLS_ARIA_C || MBEDTLS_CAMELLIA_C || MBEDTLS_DES_C
        ? blockCipher
        : undefined,
    aead: MBEDTLS_GCM_C || MBEDTLS_CCM_C || MBEDTLS_CHACHAPOLY_C ? aead : undefined,
    xts: MBEDTLS_CIPHER_MODE_XTS ? xts : undefined,
    chacha20: MBEDTLS_CHACHA20_C ? chacha20 : undefined,
    poly1305: MBEDTLS_POLY1305_C ? poly1305 : undefined,
  };
}
