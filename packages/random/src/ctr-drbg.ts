import { aes } from "@tinsel/cipher";
import {
  MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH,
  MBEDTLS_CTR_DRBG_ENTROPY_LEN,
  MBEDTLS_CTR_DRBG_MAX_INPUT,
  MBEDTLS_CTR_DRBG_MAX_REQUEST,
  MBEDTLS_CTR_DRBG_MAX_SEED_INPUT,
  MBEDTLS_CTR_DRBG_RESEED_INTERVAL,
  MBEDTLS_CTR_DRBG_USE_128_BIT_KEY,
} from "@tinsel/config";
import { type BlockEngine, concat, copyBytes, EMPTY, uintToBytes, wipe } from "@tinsel/core";
import { type Drbg, type DrbgOptions, instantiate, type Mechanism } from "./drbg.ts";

const KEY_SIZE = MBEDTLS_CTR_DRBG_USE_128_BIT_KEY || MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH ? 16 : 32;

/** The length of the state, which is the key and then the counter. */
const SEED_SIZE = MBEDTLS_CTR_DRBG_USE_128_BIT_KEY || MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH ? 32 : 48;

/** Runs `use` with AES under the key at the start of `bytes`. */
function withKey<T>(bytes: Uint8Array, use: (cipher: BlockEngine) => T): T {
  const cipher = aes.schedule(bytes.subarray(0, KEY_SIZE));
  const result = use(cipher);
  cipher.dispose();
  return result;
}

/** Block_Cipher_df (NIST SP 800-90A, section 10.3.2). */
function derive(input: Uint8Array): Uint8Array {
  const message = concat(uintToBytes(input.length, 4), [0, 0, 0, SEED_SIZE], input, [0x80]);
  // The CBC-MACs that make the next key and block differ only in their first block, so they run abreast.
  const chains = new Uint8Array(SEED_SIZE).map((_, i) => (i % 16 === 3 ? i >> 4 : 0));
  withKey(
    chains.map((_, i) => i),
    (cipher) => {
      cipher.encrypt(chains);
      for (let at = 0; at < message.length; at += 16) {
        for (let i = 0; i < SEED_SIZE; i++) chains[i] ^= message[at + (i % 16)] ?? 0;
        cipher.encrypt(chains);
      }
    },
  );
  const seed = new Uint8Array(SEED_SIZE);
  const block = chains.subarray(KEY_SIZE);
  withKey(chains, (cipher) => {
    for (let at = 0; at < SEED_SIZE; at += 16) {
      cipher.encrypt(block);
      seed.set(block, at);
    }
  });
  wipe(message, chains);
  return seed;
}

/** NIST SP 800-90A, section 10.2.1, with the derivation function. */
function mechanism(): Mechanism {
  const state = new Uint8Array(SEED_SIZE);
  const counter = state.subarray(KEY_SIZE);

  /** Gives `length` bytes of key stream, and makes the blocks after them, XOR `provided`, the state. */
  const advance = (length: number, provided: Uint8Array): Uint8Array => {
    const next = (length + 15) & -16;
    const stream = new Uint8Array(next + SEED_SIZE);
    for (let at = 0; at < stream.length; at += 16) {
      for (let i = 15, carry = 1; i >= 0; i--, carry >>= 8) {
        carry += counter[i];
        counter[i] = carry;
      }
      stream.set(counter, at);
    }
    withKey(state, (cipher) => cipher.encrypt(stream));
    for (let i = 0; i < SEED_SIZE; i++) state[i] = stream[next + i] ^ (provided[i] ?? 0);
    const output = copyBytes(stream.subarray(0, length));
    wipe(stream);
    return output;
  };

  return {
    kind: "CTR_DRBG",
    engine: withKey(state, (cipher) => cipher.engine),
    limits: [
      MBEDTLS_CTR_DRBG_MAX_REQUEST,
      MBEDTLS_CTR_DRBG_MAX_INPUT,
      MBEDTLS_CTR_DRBG_MAX_SEED_INPUT,
    ],
    interval: MBEDTLS_CTR_DRBG_RESEED_INTERVAL,
    state: [state],
    absorb(material) {
      const seed = derive(material);
      advance(0, seed);
      wipe(seed);
    },
    generate(length, additional) {
      if (!additional.length) return advance(length, EMPTY);
      const seed = derive(additional);
      advance(0, seed);
      const output = advance(length, seed);
      wipe(seed);
      return output;
    },
  };
}

/** CTR_DRBG (NIST SP 800-90A) on AES-256, or on AES-128 under `MBEDTLS_CTR_DRBG_USE_128_BIT_KEY`. */
export function createCtrDrbg(options: DrbgOptions = {}): Drbg {
  const { entropyLength = MBEDTLS_CTR_DRBG_ENTROPY_LEN } = options;
  // Entropy of one and a half times the strength has the nonce in it (section 8.6.7).
  const nonceLength = entropyLength < 1.5 * KEY_SIZE ? (entropyLength + 1) >> 1 : 0;
  return instantiate(mechanism(), options, entropyLength, nonceLength);
}
