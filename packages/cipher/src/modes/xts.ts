// XTS (IEEE 1619, SP 800-38E).
import {
  type BlockEngine,
  copyBytes,
  EMPTY,
  fail,
  pickEngine,
  wipe,
  type XtsEngine,
} from "@tinsel/core";
import { type BlockCipher, checkWide, oneWay } from "../block-cipher.ts";
import { xorInto } from "../blocks.ts";
import { BAD_INPUT, checkRange, head, place, sized } from "../checks.ts";
import { BATCH } from "./chaining.ts";
import { chainFrom, type IvCipher, ivCipher } from "./iv-cipher.ts";

/** The longest data unit: 2^20 blocks. */
const MAX_UNIT = 0x1000000;

/** Multiplies a little-endian tweak by x. */
function advance(tweak: Uint8Array): void {
  const overflow = tweak[15] >> 7;
  for (let i = 15; i > 0; i--) tweak[i] = (tweak[i] << 1) | (tweak[i - 1] >> 7);
  tweak[0] = (tweak[0] << 1) ^ (overflow * 0x87);
}

function runBlocks(
  engine: BlockEngine,
  encrypt: boolean,
  tweak: Uint8Array,
  blocks: Uint8Array,
): void {
  const whole = encrypt ? engine.xtsEncrypt : engine.xtsDecrypt;
  if (whole) whole.call(engine, tweak, blocks);
  else {
    const run = oneWay(engine, encrypt);
    for (let at = 0; at < blocks.length; at += BATCH) {
      const part = blocks.subarray(at, at + BATCH);
      const masks = new Uint8Array(part.length);
      for (let offset = 0; offset < part.length; offset += 16, advance(tweak))
        masks.set(tweak, offset);
      xorInto(part, masks);
      run(part);
      xorInto(part, masks);
      wipe(masks);
    }
  }
}

/** The last whole block and the part of one after it, by ciphertext stealing. */
function steal(engine: BlockEngine, encrypt: boolean, tweak: Uint8Array, tail: Uint8Array): void {
  const later = copyBytes(tweak);
  advance(later);
  const block = head(tail, 16);
  runBlocks(engine, encrypt, encrypt ? tweak : later, block);
  for (let i = 16; i < tail.length; i++) [tail[i], tail[i - 16]] = [tail[i - 16], tail[i]];
  runBlocks(engine, encrypt, encrypt ? later : tweak, block);
  wipe(later);
}

function builtIn(cipher: BlockCipher, keys: Uint8Array): XtsEngine {
  const engine = cipher.schedule(head(keys, keys.length / 2));
  const tweaker = cipher.schedule(keys.subarray(keys.length / 2));
  return {
    engine: engine.engine,
    pass(encrypt, unit, data) {
      const tweak = copyBytes(unit);
      tweaker.encrypt(tweak);
      const odd = data.length % 16;
      const plain = data.length - (odd && odd + 16);
      runBlocks(engine, encrypt, tweak, head(data, plain));
      if (odd) steal(engine, encrypt, tweak, data.subarray(plain));
      wipe(tweak);
    },
    dispose() {
      engine.dispose();
      tweaker.dispose();
    },
  };
}

/**
 * XTS, for storage. `keys` is two keys of 16 or of 32 bytes. The IV is the data unit's number in 16
 * little-endian bytes, and the data is that whole unit: 16 bytes to 16 MiB, in one `update` at most.
 */
export function xts(cipher: BlockCipher, keys: Uint8Array): IvCipher {
  checkWide(cipher, BAD_INPUT);
  const sizes = cipher.keySizes.filter((size) => size !== 24).map((size) => 2 * size);
  sized(keys, sizes, "The pair of keys", "MBEDTLS_ERR_AES_INVALID_KEY_LENGTH");
  const engine = pickEngine("XTS", {
    driver: (driver) => driver.xts?.(cipher.name, keys),
    portable: () => builtIn(cipher, keys),
  });
  return ivCipher(engine, (encrypt, iv) => {
    const unit = chainFrom(iv, 16);
    let done = false;
    const update = (data: Uint8Array, out?: Uint8Array): Uint8Array => {
      if (done) fail(BAD_INPUT, "XTS takes a data unit in one piece.");
      checkRange(data.length, 16, MAX_UNIT, "A data unit", "MBEDTLS_ERR_AES_INVALID_INPUT_LENGTH");
      const result = place(data, out);
      done = true;
      engine.pass(encrypt, unit, result);
      return result;
    };
    return { whole: update, update, finish: () => EMPTY, dispose: () => wipe(unit) };
  });
}
