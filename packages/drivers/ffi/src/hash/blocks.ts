// The block functions of MD5, RIPEMD-160, SHA-1 and SHA-2, through libcrypto's `*_Update` calls.
// Their context is a public structure that starts with the chaining state, so the state can stay in
// JavaScript: there is nothing native to allocate, copy or free. OpenSSL 3 deprecates these calls,
// and where a build omits them EVP takes over.
import { type Compression, fail } from "@tinsel/core";
import { check, size } from "../calls.ts";
import { lazySymbols } from "../library.ts";

/** The longest input that is copied. A longer one crosses where it lies. */
const SHORT = 256;

/** More than the largest context, which is SHA-512's 216 bytes. */
const CONTEXT_SIZE = 256;

const UPDATE = [["buffer", "buffer", "size"], "int"] as const;

const sha = /* @__PURE__ */ lazySymbols({
  SHA1_Update: UPDATE,
  SHA256_Update: UPDATE,
  SHA512_Update: UPDATE,
});
const md5 = /* @__PURE__ */ lazySymbols({ MD5_Update: UPDATE });
const ripemd = /* @__PURE__ */ lazySymbols({ RIPEMD160_Update: UPDATE });

type Update = (context: Int32Array, data: Uint8Array, length: number) => number;

/** Each C function has a call site of its own: a shared one would leave the runtime's fast path. */
function updateFunction(name: string): Update | undefined {
  if (name === "MD5") {
    const c = md5();
    return c && ((context, data, length) => c.MD5_Update(context, data, size(length)));
  }
  if (name === "RIPEMD160") {
    const c = ripemd();
    return c && ((context, data, length) => c.RIPEMD160_Update(context, data, size(length)));
  }
  const c = sha();
  if (!c) return undefined;
  switch (name) {
    case "SHA1":
      return (context, data, length) => c.SHA1_Update(context, data, size(length));
    case "SHA224":
    case "SHA256":
      return (context, data, length) => c.SHA256_Update(context, data, size(length));
    case "SHA384":
    case "SHA512":
      return (context, data, length) => c.SHA512_Update(context, data, size(length));
    default:
      return undefined;
  }
}

/** The block function of the hash with this name, if libcrypto has it. */
export function blockFunction(name: string): Compression | undefined {
  const update = updateFunction(name);
  if (!update) return undefined;
  // Whole blocks bypass the context's buffer, and its running length is never read.
  const context = new Int32Array(new ArrayBuffer(CONTEXT_SIZE));
  const short = new Uint8Array(new ArrayBuffer(SHORT));
  const zeros = new Uint8Array(SHORT);
  const wide = name === "SHA384" || name === "SHA512";
  const blockSize = wide ? 128 : 64;
  // Bun and Deno run only on little-endian machines, where a 64-bit word has its low half first.
  const order = wide ? 1 : 0;

  return (state, data, start, end) => {
    const length = end - start;
    const inside = start >= 0 && length > 0 && end <= data.length;
    if (!inside || length & (blockSize - 1) || state.length > 16) {
      fail("TINSEL_ERR_BAD_ARGUMENT", "A block function takes whole blocks within its input.");
    }
    for (let i = 0; i < state.length; i++) context[i ^ order] = state[i];
    const copied = data.length <= SHORT && start === 0;
    if (copied) short.set(data);
    const status = update(context, copied ? short : start ? data.subarray(start) : data, length);
    if (copied) short.set(zeros);
    for (let i = 0; i < state.length; i++) {
      state[i] = context[i ^ order];
      context[i ^ order] = 0;
    }
    check(status, "block function");
  };
}
