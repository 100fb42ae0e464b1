import { MBEDTLS_BLOCK_CIPHER_NO_DECRYPT } from "@tinsel/config";
import { type BlockEngine, type ChainedBlocks, copyBytes, EMPTY, wipe } from "@tinsel/core";
import type { Ghash } from "../aead/ghash.ts";
import { CAPACITY, CHAIN, DATA, KEY, kernel, TAG } from "../generated/aes.ts";
import { copyOut, inParts, kernelPass, type Layout } from "../kernel-memory.ts";

const layout: Layout = { KEY, TAG, DATA, CAPACITY };

/** AES in WebAssembly, if the host runs it. It holds just the key, which each call expands anew. */
export function wasmAes(key: Uint8Array): BlockEngine | undefined {
  const aes = kernel();
  if (!aes) return undefined;
  const { heap } = aes;
  const secret = copyBytes(key);
  const mode =
    (run: (keyLength: number, length: number) => void, transforms = true): ChainedBlocks =>
    (chain, blocks) =>
      inParts(heap, layout, blocks, transforms, (length) => {
        heap.set(secret, KEY);
        heap.set(chain, CHAIN);
        run(secret.length, length);
        copyOut(heap, CHAIN, chain);
      });
  const decrypts = !MBEDTLS_BLOCK_CIPHER_NO_DECRYPT;
  return {
    engine: "wasm",
    // One block of CBC from a chain of zeros is the bare cipher, and faster than a batch of eight.
    encrypt: (blocks) => mode(blocks.length > 16 ? aes.encrypt : aes.cbcEncrypt)(EMPTY, blocks),
    decrypt: decrypts && ((blocks) => mode(aes.decrypt)(EMPTY, blocks)),
    cbcEncrypt: mode(aes.cbcEncrypt),
    cbcDecrypt: decrypts ? mode(aes.cbcDecrypt) : undefined,
    cbcMac: mode(aes.cbcEncrypt, false),
    cfbEncrypt: mode(aes.cfbEncrypt),
    cfbDecrypt: mode(aes.cfbDecrypt),
    ofb: mode(aes.ofb),
    ctr: mode(aes.ctr),
    xtsEncrypt: mode(aes.xtsEncrypt),
    xtsDecrypt: decrypts ? mode(aes.xtsDecrypt) : undefined,
    gcm: kernelPass(heap, layout, secret, CHAIN, (encrypt, aadLength, length) =>
      aes.pass(secret.length, encrypt, aadLength, length),
    ),
    dispose: () => wipe(secret),
  };
}

/** GHASH in WebAssembly, if the host runs it. */
export function wasmGhash(): Ghash | undefined {
  const aes = kernel();
  return (
    aes &&
    ((key, sum, blocks) =>
      inParts(aes.heap, layout, blocks, false, (length) => {
        aes.heap.set(key, KEY);
        aes.heap.set(sum, TAG);
        aes.ghash(length);
        copyOut(aes.heap, TAG, sum);
      }))
  );
}
