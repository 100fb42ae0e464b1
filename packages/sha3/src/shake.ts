import { absorbMessage, cachedEngine, fail, hashAtOnce, isBytes, type Message } from "@tinsel/core";
import { allEngines, builtIn } from "./engines.ts";
import type { Sponge } from "./sponge.ts";

const BAD_INPUT = "MBEDTLS_ERR_SHA3_BAD_INPUT_DATA";
const SUFFIX = 0x1f;
const MAX_OUTPUT = 2 ** 30;

/** A hash whose output has any length. */
export interface Xof {
  /** The first bytes of the output: as many as `output` says, or as fill it. At most 1 GiB. */
  (data: Message, output: number | Uint8Array): Uint8Array;
  /** `"SHAKE128"` or `"SHAKE256"`. */
  readonly hashName: string;
  readonly blockSize: number;
  create(): XofContext;
}

/** An {@link Xof} in progress: first `update` it, then `squeeze` it. */
export interface XofContext extends Disposable {
  /** `"wasm"` or `"portable"`: libcrypto 3.0 cannot give its output in pieces. */
  readonly engine: string;
  update(data: Message): this;
  /** The next bytes of the output: as many as `output` says, or as fill it. */
  squeeze(output: number | Uint8Array): Uint8Array;
  /** An independent context at the same point. Only before the first `squeeze`. */
  clone(): XofContext;
  /** Goes back to the empty message. */
  reset(): this;
}

function outputBuffer(output: number | Uint8Array): Uint8Array {
  const length = isBytes(output) ? output.length : output;
  if (!(Number.isInteger(length) && length >= 0 && length <= MAX_OUTPUT)) {
    fail(BAD_INPUT, "The output must be a length or a Uint8Array, of at most 1 GiB.");
  }
  return isBytes(output) ? output : new Uint8Array(output);
}

function context(engine: string, sponge?: Sponge): XofContext {
  let read: ((out: Uint8Array) => void) | undefined;
  const live = (): Sponge =>
    sponge ?? fail("TINSEL_ERR_DISPOSED", "This hash context was disposed.");
  const absorbing = (): Sponge =>
    read && sponge ? fail(BAD_INPUT, "This context is giving output. Reset it first.") : live();
  const self: XofContext = {
    engine,
    update(data) {
      absorbMessage(absorbing(), data);
      return self;
    },
    squeeze(output) {
      const { squeezer } = live();
      const out = outputBuffer(output);
      read ??= squeezer();
      read(out);
      return out;
    },
    clone: () => context(engine, absorbing().copy()),
    reset() {
      live().reset();
      read = undefined;
      return self;
    },
    [Symbol.dispose]() {
      sponge?.free();
      sponge = undefined;
    },
  };
  return self;
}

function shake(bits: number): Xof {
  const hashName = `SHAKE${bits}`;
  const blockSize = 200 - bits / 4;
  const atOnce = cachedEngine(hashName, allEngines(hashName, blockSize, SUFFIX));
  const inPieces = cachedEngine(hashName, builtIn(blockSize, SUFFIX));
  const xof = (data: Message, output: number | Uint8Array): Uint8Array =>
    hashAtOnce(atOnce(), data, outputBuffer(output));
  return Object.assign(xof, {
    hashName,
    blockSize,
    create() {
      const { name, start } = inPieces();
      return context(name, start());
    },
  });
}

/** SHAKE128 (FIPS 202). */
export const shake128: Xof = /* @__PURE__ */ shake(128);

/** SHAKE256 (FIPS 202). */
export const shake256: Xof = /* @__PURE__ */ shake(256);
