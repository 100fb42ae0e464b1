import { MBEDTLS_BLOCK_CIPHER_NO_DECRYPT } from "@tinsel/config";
import { type BlockEngine, wipe } from "@tinsel/core";

/** The engine of a cipher that decrypts by encrypting with other round keys. */
export function twoWayEngine<Keys extends Uint8Array | Int32Array>(
  blockSize: number,
  keys: Keys,
  invert: (keys: Keys) => Keys,
  runBlock: (keys: Keys, blocks: Uint8Array, at: number) => void,
): BlockEngine {
  let inverse: Keys | undefined;
  const run = (roundKeys: Keys, blocks: Uint8Array): void => {
    for (let at = 0; at < blocks.length; at += blockSize) runBlock(roundKeys, blocks, at);
  };
  return {
    engine: "portable",
    encrypt: (blocks) => run(keys, blocks),
    decrypt:
      !MBEDTLS_BLOCK_CIPHER_NO_DECRYPT &&
      ((blocks) => {
        inverse ??= invert(keys);
        run(inverse, blocks);
      }),
    dispose: () => wipe(keys, inverse),
  };
}

/** Byte `i` of a big-endian 128-bit value that has been rotated left by `bits`. */
export function rotatedByte(value: Uint8Array, bits: number, i: number): number {
  const first = i + (bits >> 3);
  return (((value[first & 15] << 8) | value[(first + 1) & 15]) >> (8 - (bits & 7))) & 255;
}
