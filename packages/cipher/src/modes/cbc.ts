import type { BlockEngine } from "@tinsel/core";
import { type BlockCipher, type InPlace, oneWay, scheduleOf } from "../block-cipher.ts";
import { xorInto } from "../blocks.ts";
import { BATCH } from "./chaining.ts";
import { blockTransform } from "./ecb.ts";
import { chainFrom, type IvCipher, ivCipher } from "./iv-cipher.ts";
import { checkPadding, type Padding, paddedTransform } from "./padding.ts";

function encryptBlocks(engine: BlockEngine, chain: Uint8Array, blocks: Uint8Array): void {
  for (let at = 0; at < blocks.length; at += chain.length) {
    xorInto(chain, blocks, at);
    engine.encrypt(chain);
    blocks.set(chain, at);
  }
}

function decryptBlocks(decrypt: InPlace, chain: Uint8Array, blocks: Uint8Array): void {
  for (let at = 0; at < blocks.length; at += BATCH) {
    const part = blocks.subarray(at, at + BATCH);
    const before = new Uint8Array(chain.length + part.length);
    before.set(chain);
    before.set(part, chain.length);
    decrypt(part);
    xorInto(part, before);
    chain.set(before.subarray(part.length));
  }
}

/** One direction of CBC from `chain`, which it advances. */
function cbcBlocks(engine: BlockEngine, encrypt: boolean, chain: Uint8Array): InPlace {
  const whole = encrypt ? engine.cbcEncrypt : engine.cbcDecrypt;
  if (whole) return (blocks) => whole.call(engine, chain, blocks);
  if (encrypt) return (blocks) => encryptBlocks(engine, chain, blocks);
  const decrypt = oneWay(engine, false);
  return (blocks) => decryptBlocks(decrypt, chain, blocks);
}

/**
 * CBC (SP 800-38A), on whole blocks unless given a `padding`. It authenticates nothing, and whoever
 * can learn whether padding was accepted can decrypt: check a MAC first, or use an AEAD.
 */
export function cbc(cipher: BlockCipher, key: Uint8Array, padding?: Padding): IvCipher {
  if (padding !== undefined) checkPadding(padding);
  const engine = scheduleOf(cipher, key);
  return ivCipher(engine, (encrypt, iv) => {
    const run = cbcBlocks(engine, encrypt, chainFrom(iv, cipher.blockSize));
    return padding ? paddedTransform(cipher, run, encrypt, padding) : blockTransform(cipher, run);
  });
}
