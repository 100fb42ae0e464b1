import { derInteger, derSequence } from "@tinsel/asn1";
import { type RsaEngine, type RsaParts, wipe } from "@tinsel/core";
import { addressOf, check, decline, holding, size } from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";

const symbols = /* @__PURE__ */ lazySymbols({
  d2i_PrivateKey: [["int", "pointer", "buffer", "size"], "pointer"],
  EVP_PKEY_free: [["pointer"], "void"],
  EVP_PKEY_CTX_new: [["pointer", "pointer"], "pointer"],
  EVP_PKEY_CTX_free: [["pointer"], "void"],
  EVP_PKEY_CTX_set_rsa_padding: [["pointer", "int"], "int"],
  EVP_PKEY_sign_init: [["pointer"], "int"],
  EVP_PKEY_sign: [["pointer", "buffer", "buffer", "buffer", "size"], "int"],
});

const EVP_PKEY_RSA = 6;
const RSA_NO_PADDING = 3;

/** The bare private operation. libcrypto blinds it from its own generator, and checks the result. */
export function rsa({ n, e, d, p, q, dp, dq, qi }: RsaParts): RsaEngine | undefined {
  const c = symbols();
  if (!c) return undefined;
  const integers = [0, n, e, d, p, q, dp, dq, qi].map((number) => derInteger(number));
  const der = derSequence(...integers);
  const key = c.d2i_PrivateKey(
    EVP_PKEY_RSA,
    null,
    BigUint64Array.of(addressOf(der)),
    size(der.length),
  );
  wipe(der, ...integers);
  if (!key) return decline();
  // The context takes its own reference to the key.
  const pointer = c.EVP_PKEY_CTX_new(key, null);
  c.EVP_PKEY_free(key);
  if (!pointer) return decline();
  const context = new Native(pointer, c.EVP_PKEY_CTX_free);
  if (
    c.EVP_PKEY_sign_init(pointer) <= 0 ||
    c.EVP_PKEY_CTX_set_rsa_padding(pointer, RSA_NO_PADDING) <= 0
  ) {
    context[Symbol.dispose]();
    return decline();
  }
  const { length } = n;
  const room = new BigUint64Array(1);
  return {
    engine: "ffi",
    apply(input) {
      const output = new Uint8Array(length);
      room[0] = BigInt(length);
      const status = c.EVP_PKEY_sign(
        context.pointer,
        output,
        room,
        holding(input, length),
        size(length),
      );
      check(status, "EVP_PKEY_sign");
      return output;
    },
    [Symbol.dispose]: () => context[Symbol.dispose](),
  };
}
