import type { Ed25519Engine } from "@tinsel/core";
import {
  check,
  checkPointer,
  cString,
  decline,
  holding,
  notNull,
  size,
  succeeded,
} from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";
import type { Pointer } from "../symbols.ts";

const KEY_SIZE = 32;
const SIGNATURE_SIZE = 64;

const symbols = /* @__PURE__ */ lazySymbols({
  EVP_PKEY_new_raw_private_key_ex: [["pointer", "buffer", "pointer", "buffer", "size"], "pointer"],
  EVP_PKEY_new_raw_public_key_ex: [["pointer", "buffer", "pointer", "buffer", "size"], "pointer"],
  EVP_PKEY_get_raw_public_key: [["pointer", "buffer", "buffer"], "int"],
  EVP_PKEY_free: [["pointer"], "void"],
  EVP_MD_CTX_new: [[], "pointer"],
  EVP_MD_CTX_free: [["pointer"], "void"],
  EVP_DigestSignInit: [["pointer", "pointer", "pointer", "pointer", "pointer"], "int"],
  EVP_DigestSign: [["pointer", "buffer", "buffer", "buffer", "size"], "int"],
  EVP_DigestVerifyInit: [["pointer", "pointer", "pointer", "pointer", "pointer"], "int"],
  EVP_DigestVerify: [["pointer", "buffer", "size", "buffer", "size"], "int"],
});

/** Ed25519, unless libcrypto lacks it. */
export function ed25519Engine(): Ed25519Engine | undefined {
  const c = symbols();
  const name = cString("ED25519");
  const buffer = new Uint8Array(SIGNATURE_SIZE);
  const length = new BigUint64Array(1);
  const probe = c?.EVP_PKEY_new_raw_public_key_ex(null, name, null, buffer, size(KEY_SIZE));
  if (!c || !probe) return decline();
  c.EVP_PKEY_free(probe);

  const importKey = (make: typeof c.EVP_PKEY_new_raw_public_key_ex, bytes: Uint8Array): Pointer => {
    buffer.set(holding(bytes, KEY_SIZE));
    const key = make(null, name, null, buffer, size(KEY_SIZE));
    buffer.fill(0);
    return checkPointer(key, "EVP_PKEY_new_raw_key");
  };
  const withContext = <T>(use: (context: Pointer) => T): T => {
    const context = checkPointer(c.EVP_MD_CTX_new(), "EVP_MD_CTX_new");
    try {
      return use(context);
    } finally {
      c.EVP_MD_CTX_free(context);
    }
  };

  return {
    engine: "ffi",
    signer(seed) {
      const key = new Native(importKey(c.EVP_PKEY_new_raw_private_key_ex, seed), c.EVP_PKEY_free);
      length[0] = BigInt(KEY_SIZE);
      check(c.EVP_PKEY_get_raw_public_key(key.pointer, buffer, length), "EVP_PKEY_get_raw_key");
      return {
        publicKey: buffer.slice(0, KEY_SIZE),
        sign: (message) =>
          withContext((context) => {
            check(
              c.EVP_DigestSignInit(context, null, null, null, key.pointer),
              "EVP_DigestSignInit",
            );
            length[0] = BigInt(SIGNATURE_SIZE);
            const status = c.EVP_DigestSign(
              context,
              buffer,
              length,
              notNull(message),
              size(message.length),
            );
            check(status, "EVP_DigestSign");
            return buffer.slice();
          }),
        [Symbol.dispose]: () => key[Symbol.dispose](),
      };
    },
    verify: (publicKey, message, signature) =>
      withContext((context) => {
        const key = importKey(c.EVP_PKEY_new_raw_public_key_ex, publicKey);
        const status = c.EVP_DigestVerifyInit(context, null, null, null, key);
        // The context has taken its own reference.
        c.EVP_PKEY_free(key);
        check(status, "EVP_DigestVerifyInit");
        buffer.set(holding(signature, SIGNATURE_SIZE));
        return succeeded(
          c.EVP_DigestVerify(
            context,
            buffer,
            size(SIGNATURE_SIZE),
            notNull(message),
            size(message.length),
          ),
        );
      }),
  };
}
