import { type AeadEngine, type AeadRequest, lastingCopy, wipe } from "@tinsel/core";
import { check } from "../calls.ts";
import { type Algorithm, Context, fetchCipher, MAX_PART, SHORT } from "./evp.ts";

const USUAL_NONCE = 12;

/** GCM and ChaCha20-Poly1305, whose one context serves both directions. */
function onlineAead(algorithm: Algorithm, key: Uint8Array): AeadEngine | undefined {
  const usual = Context.open(algorithm, key, true);
  if (!usual) return undefined;
  const secret = lastingCopy(key);
  return {
    engine: "ffi",
    pass(encrypt, nonce, aad, data, tag) {
      if (nonce.length !== USUAL_NONCE) return undefined;
      usual.begin(nonce, encrypt);
      usual.aad(aad);
      usual.update(data);
      return usual.finish(encrypt, tag);
    },
    start(encrypt, nonce) {
      if (nonce.length > SHORT) return undefined;
      const context = Context.open(algorithm, secret, encrypt, { nonceLength: nonce.length });
      context?.begin(nonce, encrypt);
      return (
        context && {
          aad: (data) => context.aad(data),
          text: (data) => context.update(data),
          finish: (tag) => context.finish(encrypt, tag),
          dispose: () => context.dispose(),
        }
      );
    },
    dispose() {
      usual.dispose();
      wipe(secret);
    },
  };
}

/** CCM, which libcrypto does only in one piece, and whose sizes and direction it fixes with the key. */
function ccm(algorithm: Algorithm, key: Uint8Array, tagLength: number): AeadEngine {
  const secret = lastingCopy(key);
  const contexts: (Context | undefined)[] = [];
  return {
    engine: "ffi",
    pass(encrypt, nonce, aad, data, tag) {
      if (data.length > MAX_PART || aad.length > MAX_PART) return undefined;
      const slot = 2 * nonce.length + Number(encrypt);
      const shape = { nonceLength: nonce.length, tagLength };
      contexts[slot] ??= Context.open(algorithm, secret, encrypt, shape);
      const context = contexts[slot];
      if (!context) return undefined;
      context.begin(nonce, encrypt);
      if (!encrypt) context.expectTag(tag);
      context.announce(data.length);
      context.aad(aad);
      if (!context.attempt(data)) {
        // After a wrong tag libcrypto leaves the context in the middle of that message.
        context.dispose();
        contexts[slot] = undefined;
        check(Number(!encrypt), "EVP_CipherUpdate");
        return false;
      }
      return !encrypt || context.finish(true, tag);
    },
    dispose() {
      for (const context of contexts) context?.dispose();
      wipe(secret);
    },
  };
}

/** An AEAD of libcrypto's. It has none for Camellia, and no CCM* without a tag. */
export function aead(
  { mode, cipher, tagLength }: AeadRequest,
  key: Uint8Array,
): AeadEngine | undefined {
  const name = mode === "CHACHAPOLY" ? "ChaCha20-Poly1305" : `${cipher}-${8 * key.length}-${mode}`;
  const algorithm = tagLength > 0 ? fetchCipher(name) : undefined;
  if (!algorithm) return undefined;
  return mode === "CCM" ? ccm(algorithm, key, tagLength) : onlineAead(algorithm, key);
}
