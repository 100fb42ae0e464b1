import { MBEDTLS_CHACHA20_ALT, MBEDTLS_POLY1305_ALT, TINSEL_WASM } from "@tinsel/config";
import { type AeadPass, type ChaCha20Engine, type Poly1305Engine, pickEngine } from "@tinsel/core";
import { type ByteStream, keyStream } from "../blocks.ts";
import { portableChaCha20, portablePoly1305 } from "./portable.ts";
import { wasmChaCha20, wasmPoly1305 } from "./wasm.ts";

/** The kernel's ChaCha20 can also do a whole message of ChaCha20-Poly1305 in one call. */
export interface ChaChaEngine extends ChaCha20Engine {
  readonly chachaPoly?: AeadPass;
}

/** The best ChaCha20 for a key of 32 bytes. */
export function chachaEngine(key: Uint8Array): ChaChaEngine {
  return pickEngine("ChaCha20", {
    driver: (driver) => driver.chacha20?.(key),
    wasm: TINSEL_WASM && !MBEDTLS_CHACHA20_ALT && (() => wasmChaCha20(key)),
    portable: !MBEDTLS_CHACHA20_ALT && (() => portableChaCha20(key)),
  });
}

/** The best Poly1305 for a key of 32 bytes. */
export function polyEngine(key: Uint8Array): Poly1305Engine {
  return pickEngine("Poly1305", {
    driver: (driver) => driver.poly1305?.(key),
    wasm: TINSEL_WASM && !MBEDTLS_POLY1305_ALT && (() => wasmPoly1305(key)),
    portable: !MBEDTLS_POLY1305_ALT && (() => portablePoly1305(key)),
  });
}

/** The key stream from block `counter` on. The caller keeps it within 2^32 blocks. */
export function chachaStream(
  engine: ChaCha20Engine,
  nonce: Uint8Array,
  counter: number,
): ByteStream {
  return keyStream(64, (blocks) => {
    engine.xor(nonce, counter, blocks);
    counter += blocks.length / 64;
  });
}
