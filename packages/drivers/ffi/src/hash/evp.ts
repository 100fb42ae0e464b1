// Whole hashes through EVP, for those without a public block function: SHA-3 and SHAKE.
import type { HashState } from "@tinsel/core";
import { check, checkPointer, cString, decline, holding, size, succeeded } from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";
import type { Pointer } from "../symbols.ts";

const symbols = /* @__PURE__ */ lazySymbols({
  EVP_MD_fetch: [["pointer", "buffer", "pointer"], "pointer"],
  EVP_MD_get_size: [["pointer"], "int"],
  EVP_MD_CTX_new: [[], "pointer"],
  EVP_MD_CTX_free: [["pointer"], "void"],
  EVP_MD_CTX_reset: [["pointer"], "int"],
  EVP_MD_CTX_copy_ex: [["pointer", "pointer"], "int"],
  EVP_DigestInit_ex: [["pointer", "pointer", "pointer"], "int"],
  EVP_DigestUpdate: [["pointer", "buffer", "size"], "int"],
  EVP_DigestFinal_ex: [["pointer", "buffer", "pointer"], "int"],
  EVP_DigestFinalXOF: [["pointer", "buffer", "size"], "int"],
});

/** Arrays up to this size are dear to pass on Deno, so they cross through a kept one. */
const SHORT = 64;

/** A maker of empty states of the hash with this name, if libcrypto offers it. */
export function evpHash(name: string): (() => HashState) | undefined {
  const c = symbols();
  const method = c?.EVP_MD_fetch(null, cString(name), null);
  if (!c || !method) return decline();
  const extendable = name.startsWith("SHAKE");
  const digestSize = extendable ? 0 : c.EVP_MD_get_size(method);
  if (!extendable && !succeeded(digestSize)) return undefined;
  const short = new Uint8Array(new ArrayBuffer(SHORT));
  const allocate = (): Native =>
    new Native(checkPointer(c.EVP_MD_CTX_new(), "EVP_MD_CTX_new"), c.EVP_MD_CTX_free);
  const copy = (to: Pointer, from: Pointer): void =>
    check(c.EVP_MD_CTX_copy_ex(to, from), "EVP_MD_CTX_copy_ex");
  // Finishing spends a context, so one that must go on is copied to this one first.
  const ending = allocate();
  // A provider may list a hash and then refuse to start it.
  if (!succeeded(c.EVP_DigestInit_ex(ending.pointer, method, null))) return undefined;

  const finish = (context: Pointer, out: Uint8Array): void => {
    const { length } = out;
    const target = length > SHORT ? out : short;
    const status = extendable
      ? c.EVP_DigestFinalXOF(context, target, size(length))
      : c.EVP_DigestFinal_ex(context, holding(target, digestSize), null);
    if (target === short) for (let i = 0; i < length; i++) out[i] = short[i];
    short.fill(0);
    check(status, "EVP_DigestFinal");
  };

  const wrap = (native: Native): HashState => ({
    absorb(data) {
      const { length } = data;
      if (length <= SHORT) short.set(data);
      const status = c.EVP_DigestUpdate(
        native.pointer,
        length <= SHORT ? short : data,
        size(length),
      );
      short.fill(0);
      check(status, "EVP_DigestUpdate");
    },
    finish(out, last) {
      if (out.length === 0) return;
      if (last) return finish(native.pointer, out);
      copy(ending.pointer, native.pointer);
      finish(ending.pointer, out);
      check(c.EVP_MD_CTX_reset(ending.pointer), "EVP_MD_CTX_reset");
    },
    copy() {
      const twin = allocate();
      copy(twin.pointer, native.pointer);
      return wrap(twin);
    },
    reset: () => check(c.EVP_DigestInit_ex(native.pointer, method, null), "EVP_DigestInit_ex"),
    free: () => native[Symbol.dispose](),
  });

  return () => {
    const state = wrap(allocate());
    state.reset();
    return state;
  };
}
