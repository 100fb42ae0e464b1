import { type BlockEngine, copyBytes } from "@tinsel/core";
import { type BlockCipher, type InPlace, oneWay, placeBlocks } from "../block-cipher.ts";
import { xorInto } from "../blocks.ts";
import { BAD_INPUT, sized } from "../checks.ts";
import { type Keyed, own } from "../owner.ts";
import { BATCH } from "./chaining.ts";

/** A mode under one key that takes a whole message at a time. `out` may overlap `data`. */
export interface IvCipher extends Keyed {
  encrypt(iv: Uint8Array, data: Uint8Array, out?: Uint8Array): Uint8Array;
  decrypt(iv: Uint8Array, data: Uint8Array, out?: Uint8Array): Uint8Array;
}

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
export function cbcBlocks(engine: BlockEngine, encrypt: boolean, chain: Uint8Array): InPlace {
  const whole = encrypt ? engine.cbcEncrypt : engine.cbcDecrypt;
  if (whole) return (blocks) => whole.call(engine, chain, blocks);
  if (encrypt) return (blocks) => encryptBlocks(engine, chain, blocks);
  const decrypt = oneWay(engine, false);
  return (blocks) => decryptBlocks(decrypt, chain, blocks);
}

/** CBC (SP 800-38A) on whole blocks. It neither pads nor authenticates. */
export function cbc(cipher: BlockCipher, key: Uint8Array): IvCipher {
  const engine = cipher.schedule(key);
  return own(engine.engine, engine, (use) => {
    const run = (encrypt: boolean) => (iv: Uint8Array, data: Uint8Array, out?: Uint8Array) => {
      const chain = copyBytes(sized(iv, [cipher.blockSize], "The IV", BAD_INPUT));
      const transform = cbcBlocks(use(), encrypt, chain);
      const result = placeBlocks(cipher, data, out);
      transform(result);
      return result;
    };
    return { encrypt: run(true), decrypt: run(false) };
  });
}
