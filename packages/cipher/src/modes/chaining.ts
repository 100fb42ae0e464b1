// What several modes share. Each uses the engine's own form where it has one.
import { type BlockEngine, wipe } from "@tinsel/core";
import { type ByteStream, keyStream, xorInto } from "../blocks.ts";

/** How much is gathered for one call of an engine that lacks a mode. */
export const BATCH = 2048;

/** Folds whole blocks into a CBC-MAC. */
export function cbcMac(engine: BlockEngine, mac: Uint8Array, blocks: Uint8Array): void {
  if (engine.cbcMac) engine.cbcMac(mac, blocks);
  else {
    for (let at = 0; at < blocks.length; at += mac.length) {
      xorInto(mac, blocks, at);
      engine.encrypt(mac);
    }
  }
}

/** Counter mode from `counter`, which it advances. Only the bytes from `first` on count. */
export function counterStream(engine: BlockEngine, counter: Uint8Array, first = 0): ByteStream {
  const size = counter.length;
  return keyStream(size, (blocks) => {
    if (engine.ctr && !first) return engine.ctr(counter, blocks);
    for (let at = 0; at < blocks.length; at += BATCH) {
      const part = blocks.subarray(at, at + BATCH);
      const stream = new Uint8Array(part.length);
      for (let offset = 0; offset < part.length; offset += size) {
        stream.set(counter, offset);
        for (let i = size, carry = 1; i-- > first; carry >>= 8) counter[i] = carry += counter[i];
      }
      engine.encrypt(stream);
      xorInto(part, stream);
      wipe(stream);
    }
  });
}
