import { checkBytes } from "../bytes.ts";
import { cachedEngine, type Engines } from "../engines.ts";
import { fail } from "../errors.ts";
import { toBytes } from "../utf8.ts";

/** What a hash takes: bytes, text (as UTF-8), or a list of these, one after another. */
export type Message = string | Uint8Array | readonly (string | Uint8Array)[];

/** The fixed facts about a hash function. */
export interface HashInfo {
  /** Its `MBEDTLS_MD_*` number. */
  readonly id: number;
  /** Its name in Mbed TLS, such as `"SHA256"` or `"SHA3-256"`. */
  readonly hashName: string;
  /** The length of a digest, in bytes. */
  readonly size: number;
  /** The length of an input block, in bytes. */
  readonly blockSize: number;
}

/** A hash function. Call it for a digest at once, or `create` a context to feed in pieces. */
export interface Hash extends HashInfo {
  /** The digest, at the start of `out` if given. The result is the used part of `out`. */
  (data: Message, out?: Uint8Array): Uint8Array;
  create(): HashContext;
  /** The engine that a call would use now. */
  current?(): HashEngine;
}

/** A hash or HMAC in progress. */
export interface HashContext extends Disposable {
  /** `"ffi"`, `"wasm"`, `"portable"`, or another driver's name. */
  readonly engine: string;
  update(data: Message): this;
  /** The digest of everything so far. More may follow. */
  digest(out?: Uint8Array): Uint8Array;
  /** An independent context at the same point. */
  clone(): HashContext;
  /** Goes back to the empty message. An HMAC keeps its key. */
  reset(): this;
}

/** A hash in progress, as an engine holds it. Arguments have been checked. */
export interface HashState {
  absorb(data: Uint8Array): void;
  /** Fills `out`, which has the digest's length. It may spoil the state only if `last` is set. */
  finish(out: Uint8Array, last?: boolean): void;
  copy(): HashState;
  /** Goes back to the empty message, leaving no trace of the last. */
  reset(): void;
  /** Wipes and releases the state. Nothing is called afterwards. */
  free(): void;
}

/**
 * The block function of MD5, RIPEMD-160, SHA-1 or SHA-2. It takes the one or more whole blocks of
 * `data` from `start` to `end` into `state`, where a 64-bit word has its high half first.
 */
export type Compression = (state: Int32Array, data: Uint8Array, start: number, end: number) => void;

/** A driver's entry points for hashes. Each takes a `hashName`, and the first has priority. */
export interface HashDriver {
  /** A whole hash, as a maker of empty states. Also asked for `"SHAKE128"` and `"SHAKE256"`. */
  hash?(name: string): (() => HashState) | undefined;
  /** The block function alone: Tinsel buffers and pads. */
  compression?(name: string): Compression | undefined;
}

/** The parts of SHA-1 or SHA-2, for a caller that pads its own message. */
export interface BlockFrame {
  /** What they compute. Another hash may have copied this one's members, `current` among them. */
  readonly hash: Hash;
  readonly initial: Int32Array;
  readonly compress: Compression;
}

/** One way to compute one hash. */
export interface HashEngine {
  readonly name: string;
  readonly start: () => HashState;
  readonly frame?: BlockFrame | false;
  /** The state that one-shot calls share, so that they allocate nothing. */
  spare?: HashState;
}

/** Feeds a message to a state. If any part is of the wrong type, none is fed. */
export function absorbMessage(state: Pick<HashState, "absorb">, data: Message): void {
  if (Array.isArray(data)) {
    for (const part of data) if (typeof part !== "string") toBytes(part);
    for (const part of data) state.absorb(toBytes(part));
  } else state.absorb(toBytes(data as string | Uint8Array));
}

/** The first `size` bytes of `out`, or new ones. */
export function digestBuffer(size: number, out: Uint8Array = new Uint8Array(size)): Uint8Array {
  if (checkBytes(out, "The output").length < size) {
    fail("MBEDTLS_ERR_MD_BAD_INPUT_DATA", `The output needs room for ${size} bytes.`);
  }
  return out.length > size ? out.subarray(0, size) : out;
}

function context(engine: string, size: number, state?: HashState): HashContext {
  const live = (): HashState =>
    state ?? fail("TINSEL_ERR_DISPOSED", "This hash context was disposed.");
  const dispose = (): void => {
    state?.free();
    state = undefined;
  };
  const self: HashContext = {
    engine,
    update(data) {
      absorbMessage(live(), data);
      return self;
    },
    digest(out) {
      const digest = digestBuffer(size, out);
      live().finish(digest);
      return digest;
    },
    clone: () => context(engine, size, live().copy()),
    reset() {
      live().reset();
      return self;
    },
    [Symbol.dispose]: dispose,
  };
  return self;
}

/** Fills `out` with the hash of a message. */
export function hashAtOnce(engine: HashEngine, data: Message, out: Uint8Array): Uint8Array {
  const state = engine.spare ?? engine.start();
  // Taken while in use, so that a driver's failure cannot leave half a message for the next call.
  engine.spare = undefined;
  absorbMessage(state, data);
  state.finish(out, true);
  state.reset();
  engine.spare = state;
  return out;
}

/** Makes a {@link Hash} of its engines. */
export function defineHash(info: HashInfo, engines: Engines<HashEngine>): Hash {
  const current = cachedEngine(info.hashName, engines);
  const hash = (data: Message, out?: Uint8Array): Uint8Array =>
    hashAtOnce(current(), data, digestBuffer(info.size, out));
  return Object.assign(hash, info, {
    current,
    create() {
      const { name, start } = current();
      return context(name, info.size, start());
    },
  });
}
