// GCM (SP 800-38D).
import { MBEDTLS_GCM_ALT, TINSEL_WASM } from "@tinsel/config";
import {
  type AeadEngine,
  type AeadStream,
  type BlockEngine,
  concat,
  copyBytes,
  pickEngine,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { wasmGhash } from "../aes/wasm.ts";
import { type BlockCipher, checkWide } from "../block-cipher.ts";
import { blockBuffer, xorInto } from "../blocks.ts";
import { checkRange } from "../checks.ts";
import { counterStream } from "../modes/chaining.ts";
import { type AeadMode, createAead } from "./aead.ts";
import { compose } from "./compose.ts";
import { type Ghash, portableGhash } from "./ghash.ts";
import type { Aead } from "./types.ts";

const BAD_GCM = "MBEDTLS_ERR_GCM_BAD_INPUT";

/** The block that ends a GHASH: two lengths, in bits. */
function lengthBlock(first: number, second: number): Uint8Array {
  return concat(uintToBytes(8 * first, 8), uintToBytes(8 * second, 8));
}

function start(engine: BlockEngine, ghash: Ghash, encrypt: boolean, nonce: Uint8Array): AeadStream {
  const hashKey = new Uint8Array(16);
  const sum = new Uint8Array(16);
  const mask = new Uint8Array(16);
  engine.encrypt(hashKey);
  const mac = blockBuffer(16, (blocks) => ghash(hashKey, sum, blocks));

  const hashed = nonce.length !== 12;
  if (hashed) {
    mac.update(nonce);
    mac.pad();
    mac.update(lengthBlock(0, nonce.length));
  }
  const counter = hashed ? copyBytes(sum) : concat(nonce, [0, 0, 0, 1]);
  wipe(sum);
  // Only 32 bits count. From 1, the limit on the text keeps them from wrapping, so that a full-width
  // counter does the same.
  const cipher = counterStream(engine, counter, hashed ? 12 : 0);
  cipher.text(mask);

  const tag = (aadLength: number, textLength: number): Uint8Array => {
    mac.update(lengthBlock(aadLength, textLength));
    xorInto(sum, mask);
    return sum;
  };
  const secrets = [hashKey, sum, mask, counter];
  return compose(encrypt, { cipher, mac, macFirst: !encrypt, tag, secrets });
}

/** GCM over any block engine, for a driver's fallback where `MBEDTLS_GCM_ALT` leaves GCM to it. */
export function portableGcm(engine: BlockEngine): AeadEngine {
  const ghash = pickEngine<Ghash>("GHASH", {
    driver: () => undefined,
    wasm: TINSEL_WASM && wasmGhash,
    portable: () => portableGhash,
  });
  return {
    engine: engine.engine,
    pass: engine.gcm?.bind(engine),
    start: (encrypt, nonce) => start(engine, ghash, encrypt, nonce),
    dispose: () => engine.dispose(),
  };
}

/** The description of GCM with tags of this length. */
export function gcmMode(cipher: BlockCipher, tagLength = 16): AeadMode {
  checkWide(cipher, BAD_GCM);
  checkRange(tagLength, 4, 16, "The tag", BAD_GCM);
  return {
    mode: "GCM",
    cipher: cipher.name,
    tagLength,
    badInput: BAD_GCM,
    badState: BAD_GCM,
    authFailed: "MBEDTLS_ERR_GCM_AUTH_FAILED",
    keySizes: cipher.keySizes,
    nonceSizes: [1, 2 ** 32],
    maxText: () => 2 ** 36 - 32,
    builtIn: !MBEDTLS_GCM_ALT && ((key) => portableGcm(cipher.schedule(key))),
  };
}

/** GCM, with a tag of 4 to 16 bytes. A nonce may have any length but 0; 12 bytes is the fast one. */
export function gcm(cipher: BlockCipher, key: Uint8Array, tagLength = 16): Aead {
  return createAead(gcmMode(cipher, tagLength), key);
}
