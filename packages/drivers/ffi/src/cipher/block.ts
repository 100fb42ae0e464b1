import { MBEDTLS_BLOCK_CIPHER_NO_DECRYPT } from "@tinsel/config";
import {
  type BlockCipherName,
  type BlockEngine,
  type ChainedBlocks,
  copyBytes,
  fail,
  wipe,
  type XtsEngine,
} from "@tinsel/core";
import { type Algorithm, Context, fetchCipher } from "./evp.ts";

/** CBC-MAC encrypts a copy of the message, this much at a time. */
const MAC_PART = 4096;
let macScratch: Uint8Array | undefined;

function macFrom(cbcEncrypt: ChainedBlocks): ChainedBlocks {
  return (chain, blocks) => {
    macScratch ??= new Uint8Array(MAC_PART);
    for (let at = 0; at < blocks.length; at += MAC_PART) {
      const copy = macScratch.subarray(0, Math.min(MAC_PART, blocks.length - at));
      copy.set(blocks.length > MAC_PART ? blocks.subarray(at, at + MAC_PART) : blocks);
      cbcEncrypt(chain, copy);
      wipe(copy);
    }
  };
}

/** A block cipher of libcrypto's, with a context for each mode and direction that comes to be used. */
export function blockCipher(cipher: BlockCipherName, key: Uint8Array): BlockEngine | undefined {
  // Single DES is only in the legacy provider, but three equal keys come to the same.
  const isDes = cipher === "DES" || cipher === "3DES";
  const family = isDes ? "DES-EDE3" : `${cipher}-${8 * key.length}`;
  const secret = isDes ? new Uint8Array(24).map((_, i) => key[i % key.length]) : copyBytes(key);
  const ecb = fetchCipher(`${family}-ECB`);
  const forward = ecb && Context.open(ecb, secret, true)?.unpadded();
  if (!ecb || !forward) {
    wipe(secret);
    return undefined;
  }

  const contexts = [forward];
  const onDemand = (algorithm: Algorithm, encrypt: boolean): (() => Context) => {
    let context: Context | undefined;
    return () => {
      if (!context) {
        context =
          Context.open(algorithm, secret, encrypt)?.unpadded() ??
          fail(
            "MBEDTLS_ERR_PLATFORM_HW_ACCEL_FAILED",
            "libcrypto refused a key that it had taken.",
          );
        contexts.push(context);
      }
      return context;
    };
  };
  const chained = (mode: string, encrypt: boolean): ChainedBlocks | undefined => {
    const algorithm = fetchCipher(`${family}-${mode}`);
    if (!algorithm) return undefined;
    const context = onDemand(algorithm, encrypt);
    return (chain, blocks) => {
      context().begin(chain, encrypt);
      context().update(blocks);
      context().readChain(chain);
    };
  };

  const backward = onDemand(ecb, false);
  const cbcEncrypt = chained("CBC", true);
  const decrypts = !MBEDTLS_BLOCK_CIPHER_NO_DECRYPT;
  return {
    engine: "ffi",
    encrypt: (blocks) => forward.update(blocks),
    decrypt: decrypts && ((blocks) => backward().update(blocks)),
    cbcEncrypt,
    cbcDecrypt: decrypts ? chained("CBC", false) : undefined,
    cbcMac: cbcEncrypt && macFrom(cbcEncrypt),
    cfbEncrypt: chained("CFB", true),
    cfbDecrypt: chained("CFB", false),
    ofb: chained("OFB", true),
    ctr: chained("CTR", true),
    dispose() {
      for (const context of contexts) context.dispose();
      wipe(secret);
    },
  };
}

/** libcrypto's XTS. It refuses two equal keys, which the library then runs over the block cipher. */
export function xts(cipher: BlockCipherName, keys: Uint8Array): XtsEngine | undefined {
  const algorithm = fetchCipher(`${cipher}-${4 * keys.length}-XTS`);
  const forward = algorithm && Context.open(algorithm, keys, true);
  const backward = forward && Context.open(algorithm, keys, false);
  if (!forward || !backward) {
    forward?.dispose();
    return undefined;
  }
  return {
    engine: "ffi",
    pass(encrypt, tweak, data) {
      const context = encrypt ? forward : backward;
      context.begin(tweak, encrypt);
      context.update(data);
    },
    dispose() {
      forward.dispose();
      backward.dispose();
    },
  };
}
