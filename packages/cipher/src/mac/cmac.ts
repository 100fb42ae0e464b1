// CMAC (SP 800-38B) and AES-CMAC-PRF-128 (RFC 4615).
import { MBEDTLS_CMAC_ALT } from "@tinsel/config";
import {
  type BlockEngine,
  checkBytes,
  copyBytes,
  fail,
  type MacEngine,
  pickEngine,
  wipe,
} from "@tinsel/core";
import { aes } from "../aes/aes.ts";
import type { BlockCipher } from "../block-cipher.ts";
import { blockBuffer, xorInto } from "../blocks.ts";
import { BAD_INPUT, sized } from "../checks.ts";
import { cbcMac } from "../modes/chaining.ts";
import { type MacContext, macContext, macOnce } from "./mac.ts";

/** Multiplies a big-endian block by x. */
function double(block: Uint8Array): void {
  const last = block.length - 1;
  const overflow = block[0] >> 7;
  for (let i = 0; i < last; i++) block[i] = (block[i] << 1) | (block[i + 1] >> 7);
  block[last] = (block[last] << 1) ^ (overflow * (last === 15 ? 0x87 : 0x1b));
}

function builtIn(engine: BlockEngine, size: number): MacEngine {
  const sum = new Uint8Array(size);
  const subkey = new Uint8Array(size);
  engine.encrypt(subkey);
  double(subkey);
  const buffer = blockBuffer(size, (blocks) => cbcMac(engine, sum, blocks), true);
  return {
    engine: engine.engine,
    update: (data) => buffer.update(data),
    finish() {
      const rest = buffer.rest();
      const tag = copyBytes(subkey);
      if (rest.length < size) {
        double(tag);
        tag[rest.length] ^= 0x80;
      }
      for (let i = 0; i < rest.length; i++) tag[i] ^= rest[i];
      xorInto(tag, sum);
      engine.encrypt(tag);
      wipe(sum);
      return tag;
    },
    dispose() {
      engine.dispose();
      buffer.dispose();
      wipe(sum, subkey);
    },
  };
}

/** CMAC with `aes` or `des3`, for one message after another. A tag is one block. */
export function createCmac(cipher: BlockCipher, key: Uint8Array): MacContext {
  if (cipher?.name !== "AES" && cipher?.name !== "3DES") {
    fail(BAD_INPUT, "CMAC is defined for AES and 3DES only.");
  }
  sized(key, cipher.keySizes, "The key", BAD_INPUT);
  const engine = pickEngine("CMAC", {
    driver: (driver) => driver.cmac?.(cipher.name, key),
    portable: !MBEDTLS_CMAC_ALT && (() => builtIn(cipher.schedule(key), cipher.blockSize)),
  });
  return macContext(engine, false);
}

/** The CMAC of one message, with `aes` or `des3`. */
export function cmac(cipher: BlockCipher, key: Uint8Array, data: string | Uint8Array): Uint8Array {
  return macOnce(createCmac(cipher, key), data);
}

/** AES-CMAC-PRF-128 for one message after another: AES-CMAC under a key of any length. */
export function createCmacPrf128(key: Uint8Array): MacContext {
  if (checkBytes(key, "The key").length === 16) return createCmac(aes, key);
  const derived = cmac(aes, new Uint8Array(16), key);
  const context = createCmac(aes, derived);
  wipe(derived);
  return context;
}

/** AES-CMAC-PRF-128 of one message. */
export function cmacPrf128(key: Uint8Array, data: string | Uint8Array): Uint8Array {
  return macOnce(createCmacPrf128(key), data);
}
