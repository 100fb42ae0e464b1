// One EVP_CIPHER_CTX, and the calls on it that every cipher shares.
import { check, cString, decline, holding, int, size, succeeded } from "../calls.ts";
import { lazySymbols } from "../library.ts";
import { Native } from "../native.ts";
import type { Bound, Pointer } from "../symbols.ts";

const TABLE = {
  EVP_CIPHER_fetch: [["pointer", "buffer", "pointer"], "pointer"],
  EVP_CIPHER_get_key_length: [["pointer"], "int"],
  EVP_CIPHER_CTX_new: [[], "pointer"],
  EVP_CIPHER_CTX_free: [["pointer"], "void"],
  EVP_CIPHER_CTX_set_padding: [["pointer", "int"], "int"],
  EVP_CIPHER_CTX_ctrl: [["pointer", "int", "int", "buffer?"], "int"],
  EVP_CIPHER_CTX_get_updated_iv: [["pointer", "buffer", "size"], "int"],
  EVP_CipherInit_ex: [["pointer", "pointer", "pointer", "buffer?", "pointer", "int"], "int"],
  EVP_CipherUpdate: [["pointer", "buffer", "buffer", "buffer", "int"], "int"],
  EVP_CipherFinal_ex: [["pointer", "buffer", "buffer"], "int"],
} as const;

/** The same two, for an IV and for additional data: a null buffer takes Deno off its fast path. */
const PREAMBLE = {
  EVP_CipherInit_ex: [["pointer", "pointer", "pointer", "pointer", "buffer", "int"], "int"],
  EVP_CipherUpdate: [["pointer", "pointer", "buffer", "buffer?", "int"], "int"],
} as const;

const symbols = /* @__PURE__ */ lazySymbols(TABLE);
const preambleSymbols = /* @__PURE__ */ lazySymbols(PREAMBLE);

// The EVP_CTRL_AEAD_* commands of <openssl/evp.h>.
const SET_IV_LENGTH = 0x9;
const GET_TAG = 0x10;
const SET_TAG = 0x11;

/** The most that one call is given: whole blocks, and well within an `int`. */
export const MAX_PART = 0x40000000;

/** The longest key, IV or tag. Data up to this size also crosses through `scratch`. */
export const SHORT = 64;

// A short array that is new costs Deno over a microsecond to pass, so short values are copied here.
// It is also what keeps libcrypto from reading or writing past a key, IV or tag of the wrong length.
const scratch = /* @__PURE__ */ new Uint8Array(2 * SHORT);
const written = /* @__PURE__ */ new Int32Array(32);

function stage(bytes: Uint8Array): Uint8Array {
  holding(scratch, bytes.length).set(bytes);
  return scratch;
}

function unstage(target: Uint8Array): void {
  for (let i = 0; i < target.length; i++) target[i] = scratch[i];
}

/** An algorithm that libcrypto has. It is kept for the life of the process. */
export interface Algorithm {
  readonly c: Bound<typeof TABLE>;
  readonly preamble: Bound<typeof PREAMBLE>;
  readonly pointer: Pointer;
  readonly keyLength: number;
}

const algorithms = /* @__PURE__ */ new Map<string, Algorithm | undefined>();

/** The cipher of this name, such as `"AES-128-GCM"`, if libcrypto's providers offer it. */
export function fetchCipher(name: string): Algorithm | undefined {
  const known = algorithms.get(name);
  if (known || algorithms.has(name)) return known;
  const c = symbols();
  const preamble = preambleSymbols();
  const pointer = c?.EVP_CIPHER_fetch(null, cString(name), null);
  const found =
    c && preamble && pointer
      ? { c, preamble, pointer, keyLength: c.EVP_CIPHER_get_key_length(pointer) }
      : decline();
  algorithms.set(name, found);
  return found;
}

/** The sizes that an AEAD must know before it gets its key. Only CCM has a `tagLength`. */
export interface AeadShape {
  readonly nonceLength: number;
  readonly tagLength?: number;
}

/** A cipher context that holds a key. Whatever fails after {@link Context.open} throws. */
export class Context {
  readonly #c: Algorithm["c"];
  readonly #preamble: Algorithm["preamble"];
  readonly #native: Native;

  private constructor({ c, preamble }: Algorithm, pointer: Pointer) {
    this.#preamble = preamble;
    this.#c = c;
    this.#native = new Native(pointer, c.EVP_CIPHER_CTX_free);
  }

  /** A context under this key, or `undefined` if libcrypto refuses the key or the shape. */
  static open(
    algorithm: Algorithm,
    key: Uint8Array,
    encrypt: boolean,
    shape?: AeadShape,
  ): Context | undefined {
    const { c, pointer: cipher, keyLength } = algorithm;
    const pointer = key.length === keyLength ? c.EVP_CIPHER_CTX_new() : null;
    if (!pointer) return decline();
    const context = new Context(algorithm, pointer);
    const way = Number(encrypt);
    const shaped =
      !shape ||
      (c.EVP_CipherInit_ex(pointer, cipher, null, null, null, way) > 0 &&
        c.EVP_CIPHER_CTX_ctrl(pointer, SET_IV_LENGTH, shape.nonceLength, null) > 0 &&
        (!shape.tagLength || c.EVP_CIPHER_CTX_ctrl(pointer, SET_TAG, shape.tagLength, null) > 0));
    const keyed =
      shaped &&
      c.EVP_CipherInit_ex(pointer, shape ? null : cipher, null, stage(key), null, way) > 0;
    scratch.fill(0);
    if (keyed) return context;
    context.dispose();
    return decline();
  }

  /** Turns off the padding of ECB and CBC. */
  unpadded(): this {
    check(this.#c.EVP_CIPHER_CTX_set_padding(this.#native.pointer, 0), "set_padding");
    return this;
  }

  /** Begins a message. */
  begin(iv: Uint8Array, encrypt: boolean): void {
    const { pointer } = this.#native;
    const status = this.#preamble.EVP_CipherInit_ex(
      pointer,
      null,
      null,
      null,
      stage(iv),
      Number(encrypt),
    );
    check(status, "EVP_CipherInit_ex");
  }

  /** Tells CCM the length of the text. */
  announce(length: number): void {
    const { pointer } = this.#native;
    check(
      this.#preamble.EVP_CipherUpdate(pointer, null, written, null, int(length)),
      "EVP_CipherUpdate",
    );
  }

  aad(data: Uint8Array): void {
    const { pointer } = this.#native;
    for (let at = 0; at < data.length; at += MAX_PART) {
      const part = data.length > MAX_PART ? data.subarray(at, at + MAX_PART) : data;
      const bytes = part.length > SHORT ? part : stage(part);
      check(
        this.#preamble.EVP_CipherUpdate(pointer, null, written, bytes, part.length),
        "EVP_CipherUpdate",
      );
    }
  }

  /** Transforms up to {@link MAX_PART} bytes in place. CCM answers false if the tag is wrong. */
  attempt(data: Uint8Array): boolean {
    const { length } = data;
    const bytes = length > SHORT ? data : stage(data);
    const status = this.#c.EVP_CipherUpdate(
      this.#native.pointer,
      bytes,
      written,
      bytes,
      int(length),
    );
    if (length <= SHORT) {
      unstage(data);
      scratch.fill(0);
    }
    return succeeded(status) && written[0] === length;
  }

  /** Transforms data in place. ECB and CBC must get whole blocks. */
  update(data: Uint8Array): void {
    for (let at = 0; at < data.length; at += MAX_PART) {
      const part = data.length > MAX_PART ? data.subarray(at, at + MAX_PART) : data;
      check(Number(this.attempt(part)), "EVP_CipherUpdate");
    }
  }

  /** Reads the chaining value that the next block would use. */
  readChain(chain: Uint8Array): void {
    const room = holding(scratch, chain.length);
    const status = this.#c.EVP_CIPHER_CTX_get_updated_iv(
      this.#native.pointer,
      room,
      size(chain.length),
    );
    unstage(chain);
    scratch.fill(0);
    check(status, "EVP_CIPHER_CTX_get_updated_iv");
  }

  /** Gives a decryption the tag to check. */
  expectTag(tag: Uint8Array): void {
    const { pointer } = this.#native;
    check(
      this.#c.EVP_CIPHER_CTX_ctrl(pointer, SET_TAG, tag.length, stage(tag)),
      "EVP_CIPHER_CTX_ctrl",
    );
  }

  /** Ends an AEAD's message: fills `tag` if encrypting, and else says whether it is right. */
  finish(encrypt: boolean, tag: Uint8Array): boolean {
    const c = this.#c;
    const { pointer } = this.#native;
    if (!encrypt) {
      this.expectTag(tag);
      return succeeded(c.EVP_CipherFinal_ex(pointer, scratch, written));
    }
    check(c.EVP_CipherFinal_ex(pointer, scratch, written), "EVP_CipherFinal_ex");
    const room = holding(scratch, tag.length);
    check(c.EVP_CIPHER_CTX_ctrl(pointer, GET_TAG, tag.length, room), "EVP_CIPHER_CTX_ctrl");
    unstage(tag);
    return true;
  }

  /** Frees the context, which libcrypto wipes. */
  dispose(): void {
    this.#native[Symbol.dispose]();
  }
}
