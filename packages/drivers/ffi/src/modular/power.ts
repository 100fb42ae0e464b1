import { copyBytes, EMPTY, type Power, wipe } from "@tinsel/core";
import { check, checkPointer, decline, int, notNull, succeeded } from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";
import type { Pointer } from "../symbols.ts";

const symbols = /* @__PURE__ */ lazySymbols({
  BN_bin2bn: [["buffer", "int", "pointer"], "pointer"],
  BN_bn2binpad: [["pointer", "buffer", "int"], "int"],
  BN_clear_free: [["pointer"], "void"],
  BN_set_flags: [["pointer", "int"], "void"],
  BN_CTX_new: [[], "pointer"],
  BN_CTX_free: [["pointer"], "void"],
  BN_MONT_CTX_new: [[], "pointer"],
  BN_MONT_CTX_set: [["pointer", "pointer", "pointer"], "int"],
  BN_MONT_CTX_free: [["pointer"], "void"],
  BN_mod_exp_mont: [["pointer", "pointer", "pointer", "pointer", "pointer", "pointer"], "int"],
});

/** With this flag on the exponent, BN_mod_exp_mont takes its constant-time path. */
const BN_FLG_CONSTTIME = 4;

type Symbols = NonNullable<ReturnType<typeof symbols>>;

/** Runs `work` with a `BN_CTX` and a maker of numbers, and then wipes and frees them all. */
function withNumbers<T>(
  c: Symbols,
  work: (context: Pointer, number: (bytes: Uint8Array) => Pointer) => T,
): T {
  const context = checkPointer(c.BN_CTX_new(), "BN_CTX_new");
  const numbers: Pointer[] = [];
  try {
    return work(context, (bytes) => {
      const number = checkPointer(
        c.BN_bin2bn(notNull(bytes), int(bytes.length), null),
        "BN_bin2bn",
      );
      numbers.push(number);
      return number;
    });
  } finally {
    for (const number of numbers) c.BN_clear_free(number);
    c.BN_CTX_free(context);
  }
}

/** Exponentiation with a kept Montgomery context. */
export function power(modulus: Uint8Array): Power | undefined {
  const c = symbols();
  const pointer = c?.BN_MONT_CTX_new();
  if (!c || !pointer) return decline();
  const montgomery = new Native(pointer, c.BN_MONT_CTX_free);
  const prepared = withNumbers(c, (context, number) => {
    const secret = number(modulus);
    c.BN_set_flags(secret, BN_FLG_CONSTTIME);
    return succeeded(c.BN_MONT_CTX_set(pointer, secret, context));
  });
  if (!prepared) {
    montgomery[Symbol.dispose]();
    return undefined;
  }
  const kept = copyBytes(modulus);
  const raise = (base: Uint8Array, exponent: Uint8Array, flags: number): Uint8Array =>
    withNumbers(c, (context, number) => {
      const [result, a, e, m] = [EMPTY, base, exponent, kept].map(number);
      c.BN_set_flags(e, flags);
      check(c.BN_mod_exp_mont(result, a, e, m, context, montgomery.pointer), "BN_mod_exp_mont");
      const bytes = new Uint8Array(kept.length);
      check(c.BN_bn2binpad(result, bytes, bytes.length), "BN_bn2binpad");
      return bytes;
    });
  return {
    engine: "ffi",
    pow: (base, exponent) => raise(base, exponent, BN_FLG_CONSTTIME),
    powPublic: (base, exponent) => raise(base, exponent, 0),
    [Symbol.dispose]() {
      montgomery[Symbol.dispose]();
      wipe(kept);
    },
  };
}
