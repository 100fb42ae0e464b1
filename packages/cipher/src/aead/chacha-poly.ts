// ChaCha20-Poly1305 (RFC 8439, section 2.8).
import { MBEDTLS_CHACHAPOLY_ALT, MBEDTLS_POLY1305_ALT } from "@tinsel/config";
import {
  type AeadEngine,
  type AeadStream,
  type ChaCha20Engine,
  concat,
  copyBytes,
  EMPTY,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { blockBuffer } from "../blocks.ts";
import { chachaEngine, chachaStream, polyEngine } from "../chacha/engines.ts";
import { type AeadMode, createAead } from "./aead.ts";
import { compose } from "./compose.ts";
import type { Aead } from "./types.ts";

function start(engine: ChaCha20Engine, encrypt: boolean, nonce: Uint8Array): AeadStream {
  const cipher = chachaStream(engine, copyBytes(nonce), 0);
  const first = new Uint8Array(64);
  cipher.text(first);
  const poly = polyEngine(first.subarray(0, 32));
  wipe(first);
  const mac = blockBuffer(16, (blocks) => poly.absorb(blocks));
  return compose(encrypt, {
    cipher,
    mac,
    macFirst: !encrypt,
    tag(aadLength, textLength) {
      // Reversed, these are the two lengths in order and little-endian.
      poly.absorb(concat(uintToBytes(textLength, 8), uintToBytes(aadLength, 8)).reverse());
      return poly.finish(EMPTY);
    },
    secrets: [],
    dispose: () => poly.dispose(),
  });
}

function builtIn(key: Uint8Array): AeadEngine {
  const engine = chachaEngine(key);
  return {
    engine: engine.engine,
    pass: MBEDTLS_POLY1305_ALT ? undefined : engine.chachaPoly,
    start: (encrypt, nonce) => start(engine, encrypt, nonce),
    dispose: () => engine.dispose(),
  };
}

/** The description of ChaCha20-Poly1305. */
export const chachaPolyMode: AeadMode = {
  mode: "CHACHAPOLY",
  cipher: "CHACHA20",
  tagLength: 16,
  badInput: "MBEDTLS_ERR_CHACHA20_BAD_INPUT_DATA",
  badState: "MBEDTLS_ERR_CHACHAPOLY_BAD_STATE",
  authFailed: "MBEDTLS_ERR_CHACHAPOLY_AUTH_FAILED",
  keySizes: [32],
  nonceSizes: [12, 12],
  maxText: () => 2 ** 38 - 64,
  builtIn: !MBEDTLS_CHACHAPOLY_ALT && builtIn,
};

/** ChaCha20-Poly1305, with a key of 32 bytes, a nonce of 12 and a tag of 16. */
export function chachaPoly(key: Uint8Array): Aead {
  return createAead(chachaPolyMode, key);
}
