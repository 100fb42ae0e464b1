import { type ChaCha20Engine, dataView, type Poly1305Engine } from "@tinsel/core";
import { check, cString, decline, notNull, size } from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";
import type { Pointer } from "../symbols.ts";
import { Context, fetchCipher } from "./evp.ts";

/** libcrypto's ChaCha20, whose IV is the counter followed by the nonce. */
export function chacha20(key: Uint8Array): ChaCha20Engine | undefined {
  const algorithm = fetchCipher("ChaCha20");
  const context = algorithm && Context.open(algorithm, key, true);
  if (!context) return undefined;
  const iv = new Uint8Array(16);
  return {
    engine: "ffi",
    xor(nonce, counter, blocks) {
      dataView(iv).setUint32(0, counter, true);
      iv.set(nonce, 4);
      context.begin(iv, true);
      context.update(blocks);
    },
    dispose: () => context.dispose(),
  };
}

const symbols = /* @__PURE__ */ lazySymbols({
  EVP_MAC_fetch: [["pointer", "buffer", "pointer"], "pointer"],
  EVP_MAC_CTX_new: [["pointer"], "pointer"],
  EVP_MAC_CTX_free: [["pointer"], "void"],
  EVP_MAC_init: [["pointer", "buffer", "size", "pointer"], "int"],
  EVP_MAC_update: [["pointer", "buffer", "size"], "int"],
  EVP_MAC_final: [["pointer", "buffer", "buffer", "size"], "int"],
});

/** Null once libcrypto has refused it. */
let algorithm: Pointer | null | undefined;
const written = /* @__PURE__ */ new BigUint64Array(1);

/** libcrypto's Poly1305. */
export function poly1305(key: Uint8Array): Poly1305Engine | undefined {
  const c = symbols();
  if (!c) return undefined;
  if (algorithm === undefined) algorithm = c.EVP_MAC_fetch(null, cString("POLY1305"), null);
  const pointer = algorithm && c.EVP_MAC_CTX_new(algorithm);
  if (!pointer) return decline();
  const native = new Native(pointer, c.EVP_MAC_CTX_free);
  const dispose = (): void => native[Symbol.dispose]();
  if (c.EVP_MAC_init(pointer, notNull(key), size(key.length), null) <= 0) {
    dispose();
    return decline();
  }
  const absorb = (data: Uint8Array): void =>
    check(c.EVP_MAC_update(native.pointer, notNull(data), size(data.length)), "EVP_MAC_update");
  return {
    engine: "ffi",
    absorb,
    finish(rest) {
      const tag = new Uint8Array(16);
      absorb(rest);
      check(c.EVP_MAC_final(native.pointer, tag, written, size(tag.length)), "EVP_MAC_final");
      return tag;
    },
    dispose,
  };
}
