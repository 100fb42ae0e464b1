// X25519 and X448, which libcrypto offers only through EVP. What can be kept between calls is: the
// importer, its parameters and the peer's key object.
import type { CurveDescription, CurveEngine, EcdhEngine } from "@tinsel/core";
import {
  addressOf,
  check,
  checkPointer,
  cString,
  decline,
  fromAddress,
  holding,
  size,
  succeeded,
} from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";
import type { Pointer } from "../symbols.ts";

const EVP_PKEY_KEYPAIR = 0x87;
const OSSL_PARAM_OCTET_STRING = 5n;

const symbols = /* @__PURE__ */ lazySymbols({
  EVP_PKEY_CTX_new_from_name: [["pointer", "buffer", "pointer"], "pointer"],
  EVP_PKEY_CTX_new_from_pkey: [["pointer", "pointer", "pointer"], "pointer"],
  EVP_PKEY_CTX_free: [["pointer"], "void"],
  EVP_PKEY_fromdata_init: [["pointer"], "int"],
  EVP_PKEY_fromdata: [["pointer", "buffer", "int", "buffer"], "int"],
  EVP_PKEY_free: [["pointer"], "void"],
  EVP_PKEY_set1_encoded_public_key: [["pointer", "buffer", "size"], "int"],
  EVP_PKEY_derive_init: [["pointer"], "int"],
  EVP_PKEY_derive_set_peer_ex: [["pointer", "pointer", "int"], "int"],
  EVP_PKEY_derive: [["pointer", "buffer", "buffer"], "int"],
});

/** Makes the engine of one private key, which is read when first needed. */
export type KeyMaker = (secret: Uint8Array) => EcdhEngine;

/** A curve's keys, unless libcrypto lacks it. Its two objects are never freed: make just one. */
export function montgomeryKeys(curve: CurveDescription): KeyMaker | undefined {
  const c = symbols();
  const importer = c?.EVP_PKEY_CTX_new_from_name(null, cString(curve.name), null);
  if (!c || !importer || !succeeded(c.EVP_PKEY_fromdata_init(importer))) return decline();
  // C holds addresses in these arrays, which the closures below keep alive.
  const fields = {
    priv: { name: cString("priv"), value: new Uint8Array(curve.size) },
    pub: { name: cString("pub"), value: new Uint8Array(curve.size) },
  };
  // RFC 7748, section 4.
  const base = new Uint8Array(curve.size).fill(curve.size === 32 ? 9 : 5, 0, 1);
  const word = new BigUint64Array(1);
  const wordSize = BigInt(curve.size);

  /** An array of `OSSL_PARAM`s, each five words long and the last all zeros. */
  const parameters = (...names: (keyof typeof fields)[]): BigUint64Array => {
    const words = new BigUint64Array(5 * names.length + 5);
    for (const [i, { name, value }] of names.map((name) => fields[name]).entries()) {
      words.set([addressOf(name), OSSL_PARAM_OCTET_STRING, addressOf(value), wordSize], 5 * i);
    }
    return words;
  };
  // Given only the private key, libcrypto computes the public one. Agreement never reads that, so
  // any stand-in saves a multiplication.
  const [secretAlone, withStandIn] = [parameters("priv"), parameters("priv", "pub")];

  const importKey = (from: BigUint64Array): Pointer | undefined => {
    word[0] = 0n;
    const status = c.EVP_PKEY_fromdata(importer, word, EVP_PKEY_KEYPAIR, from);
    return (succeeded(status) && fromAddress(word[0])) || undefined;
  };
  const peerKey = importKey(parameters("pub"));
  if (!peerKey) return undefined;

  /** Takes a result out of the public field. */
  const output = (): Uint8Array => {
    const bytes = fields.pub.value.slice();
    fields.pub.value.fill(0);
    return bytes;
  };

  const withKey = <T>(secret: Uint8Array, use: (key: Pointer) => T): T => {
    fields.priv.value.set(holding(secret, curve.size));
    const imported = importKey(withStandIn) ?? importKey(secretAlone) ?? null;
    fields.priv.value.fill(0);
    const key = checkPointer(imported, "EVP_PKEY_fromdata");
    try {
      return use(key);
    } finally {
      c.EVP_PKEY_free(key);
    }
  };

  /** The context takes its own reference to the key. */
  const startDeriving = (key: Pointer): Native => {
    const made = c.EVP_PKEY_CTX_new_from_pkey(null, key, null);
    const context = new Native(checkPointer(made, "EVP_PKEY_CTX_new"), c.EVP_PKEY_CTX_free);
    check(c.EVP_PKEY_derive_init(context.pointer), "EVP_PKEY_derive_init");
    return context;
  };

  return (secret) => {
    let context: Native | undefined;
    const agree = (peer: Uint8Array): Uint8Array | undefined => {
      context ??= withKey(secret, startDeriving);
      const { pointer } = context;
      const { value } = fields.pub;
      value.set(holding(peer, curve.size));
      const status = c.EVP_PKEY_set1_encoded_public_key(peerKey, value, size(curve.size));
      check(status, "EVP_PKEY_set1_encoded_public_key");
      check(c.EVP_PKEY_derive_set_peer_ex(pointer, peerKey, 0), "EVP_PKEY_derive_set_peer");
      word[0] = wordSize;
      // It fails for a result of zero.
      return succeeded(c.EVP_PKEY_derive(pointer, value, word)) ? output() : undefined;
    };
    return {
      engine: "ffi",
      // The ladder measures a little faster than libcrypto's own way to the public key.
      publicKey() {
        const point = agree(base);
        check(Number(!!point), "EVP_PKEY_derive");
        return point as Uint8Array;
      },
      agree,
      [Symbol.dispose]: () => context?.[Symbol.dispose](),
    };
  };
}

/** A curve's arithmetic, by a key for each multiplication. */
export function montgomeryEngine(makeKey: KeyMaker): CurveEngine {
  return {
    engine: "ffi",
    multiply(scalar, point) {
      const key = makeKey(scalar);
      try {
        return point ? key.agree(point) : key.publicKey();
      } finally {
        key[Symbol.dispose]();
      }
    },
  };
}
