import {
  type BlockCipherName,
  type BlockEngine,
  checkBytes,
  type Engines,
  type ErrorCode,
  fail,
  pickEngine,
} from "@tinsel/core";
import { BAD_INPUT, place, sized } from "./checks.ts";
import { type Keyed, own } from "./owner.ts";

/** A block cipher, to pass to a mode. */
export interface BlockCipher {
  readonly name: BlockCipherName;
  /** In bytes. */
  readonly blockSize: number;
  /** In bytes. */
  readonly keySizes: readonly number[];
  /** The bare cipher under one key. */
  key(key: Uint8Array): BlockKey;
  /** The engine for one key, which checks none of its input. It is for those who write a mode. */
  schedule(key: Uint8Array): BlockEngine;
}

/** A block cipher under one key, taking each of any number of blocks on its own (ECB). */
export interface BlockKey extends Keyed {
  encrypt(blocks: Uint8Array, out?: Uint8Array): Uint8Array;
  decrypt(blocks: Uint8Array, out?: Uint8Array): Uint8Array;
}

/** Makes the value of a block cipher. `builtIn` gives the engines to try after the drivers. */
export function blockCipher(
  name: BlockCipherName,
  blockSize: number,
  keySizes: readonly number[],
  badKey: ErrorCode,
  builtIn: (key: Uint8Array) => Omit<Engines<BlockEngine>, "driver">,
): BlockCipher {
  const cipher: BlockCipher = {
    name,
    blockSize,
    keySizes,
    schedule: (key) =>
      pickEngine(name, {
        ...builtIn(sized(key, keySizes, "The key", badKey)),
        driver: (driver) => driver.blockCipher?.(name, key),
      }),
    key(key) {
      const engine = cipher.schedule(key);
      const run = (blocks: Uint8Array, out: Uint8Array | undefined, way: InPlace): Uint8Array => {
        const result = placeBlocks(cipher, blocks, out);
        way(result);
        return result;
      };
      return own(engine.engine, engine, (use) => ({
        encrypt: (blocks: Uint8Array, out?: Uint8Array) => run(blocks, out, oneWay(use(), true)),
        decrypt: (blocks: Uint8Array, out?: Uint8Array) => run(blocks, out, oneWay(use(), false)),
      }));
    },
  };
  return cipher;
}

/** Transforms whole blocks where they lie. */
export type InPlace = (blocks: Uint8Array) => void;

/** One direction of an engine. It throws if that is decryption and the engine has none. */
export function oneWay(engine: BlockEngine, encrypt: boolean): InPlace {
  const way =
    (encrypt ? engine.encrypt : engine.decrypt) ||
    fail("MBEDTLS_ERR_CIPHER_FEATURE_UNAVAILABLE", "This build or driver cannot decrypt blocks.");
  return way.bind(engine);
}

/** {@link place} for data that must be whole blocks. */
export function placeBlocks(cipher: BlockCipher, data: Uint8Array, out?: Uint8Array): Uint8Array {
  if (checkBytes(data, "The data").length % cipher.blockSize) {
    fail(
      `MBEDTLS_ERR_${cipher.name.replace("3", "")}_INVALID_INPUT_LENGTH`,
      `The data must be whole blocks of ${cipher.blockSize} bytes.`,
    );
  }
  return place(data, out);
}

/** The engine for a cipher and a key that a user gave. */
export function scheduleOf(cipher: BlockCipher, key: Uint8Array): BlockEngine {
  return cipher?.schedule?.(key) ?? fail(BAD_INPUT, "Expected a block cipher, such as aes.");
}

/** Refuses a cipher that a mode for 128-bit blocks cannot take. */
export function checkWide(cipher: BlockCipher, code: ErrorCode): void {
  if (cipher?.blockSize !== 16) fail(code, "This mode needs a cipher with 16-byte blocks.");
}
