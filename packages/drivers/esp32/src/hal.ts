import type { ChipName, ShaName } from "./chips.ts";

/** Where the ECDSA peripheral finds a key. */
export interface EcdsaKeyBlocks {
  /** The block of a P-256 key, or of the low part of a P-384 key. */
  readonly keyBlock: number;
  /** The block of the high part of a P-384 key. */
  readonly highKeyBlock?: number;
}

/**
 * The ESP-IDF calls that a JavaScript engine on the chip binds. Each takes the peripheral's lock,
 * keeps and changes no argument, and returns a new array or throws. One that the chip lacks is never
 * called. Numbers are little-endian, as the hardware has them, and key blocks count from 0 to 5.
 */
export interface Esp32Hal {
  readonly chip: ChipName;
  /** `esp_fill_random`. The radio must be on, or `bootloader_random_enable` in force. */
  fillRandom(length: number): Uint8Array;
  /** `esp_aes_setkey`, and `esp_aes_crypt_ecb` on each block. */
  aesEcb(key: Uint8Array, encrypt: boolean, blocks: Uint8Array): Uint8Array;
  /** `esp_aes_setkey` and `esp_aes_crypt_cbc`. */
  aesCbc(key: Uint8Array, encrypt: boolean, iv: Uint8Array, blocks: Uint8Array): Uint8Array;
  /** `esp_aes_gcm_crypt_and_tag`: the other text, then the 16-byte tag that it computed. */
  aesGcm(
    key: Uint8Array,
    encrypt: boolean,
    nonce: Uint8Array,
    aad: Uint8Array,
    text: Uint8Array,
  ): Uint8Array;
  /**
   * `esp_sha_write_digest_state`, `esp_sha_block` on each block, and `esp_sha_read_digest_state`.
   * A state has the byte order of a digest. Without one, the first block starts a message.
   */
  shaBlocks(hash: ShaName, state: Uint8Array | undefined, blocks: Uint8Array): Uint8Array;
  /**
   * `mbedtls_mpi_exp_mod` of ESP-IDF's port: `base ** exponent`, as long as the odd modulus. The
   * base is no longer than the modulus, and nothing is over the chip's size. Any of them may be secret.
   */
  mpiExpMod(base: Uint8Array, exponent: Uint8Array, modulus: Uint8Array): Uint8Array;
  /** `esp_ecc_point_multiply`, verifying first. A point is `x ‖ y`; its length tells the curve. */
  eccMultiply(scalar: Uint8Array, point: Uint8Array): Uint8Array;
  /** `esp_hmac_calculate`. */
  hmacCalculate(keyBlock: number, message: Uint8Array): Uint8Array;
  /** `esp_ds_sign`: the bare RSA operation of the key in an `esp_ds_data_t`. */
  dsSign(keyBlock: number, data: Uint8Array, message: Uint8Array): Uint8Array;
  /** `ecdsa_hal_gen_signature`: `r ‖ s` for a hash that is as long as the curve. */
  ecdsaSign(key: EcdsaKeyBlocks, hash: Uint8Array): Uint8Array;
  /** `ecdsa_hal_export_pubkey`: `x ‖ y`. */
  ecdsaPublicKey(key: EcdsaKeyBlocks): Uint8Array;
}
