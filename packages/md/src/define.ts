import {
  cachedEngine,
  checkBytes,
  type Engines,
  fail,
  type Hash,
  type HashContext,
  type HashInfo,
  type HashState,
  type Message,
  toBytes,
} from "@tinsel/core";

/** One way to compute one hash. */
export interface HashEngine {
  readonly name: string;
  readonly start: () => HashState;
  /** The state that one-shot calls share, so that they allocate nothing. */
  spare?: HashState;
}

/** Feeds a message to a state. If any part is of the wrong type, none is fed. */
export function absorbMessage(state: Pick<HashState, "absorb">, data: Message): void {
  if (Array.isArray(data)) for (const part of data.map((part) => toBytes(part))) state.absorb(part);
  else state.absorb(toBytes(data as string | Uint8Array));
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
    state ?? fail("MBEDTLS_ERR_MD_BAD_INPUT_DATA", "This hash context has been disposed.");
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
    [Symbol.dispose]() {
      state?.free();
      state = undefined;
    },
  };
  return self;
}

/** Makes a {@link Hash} of its engines. */
export function defineHash(info: HashInfo, engines: Engines<HashEngine>): Hash {
  const current = cachedEngine(info.hashName, engines);
  const hash = (data: Message, out?: Uint8Array): Uint8Array => {
    const digest = digestBuffer(info.size, out);
    const engine = current();
    const state = engine.spare ?? engine.start();
    // Taken while in use, so that a driver's failure cannot leave half a message for the next call.
    engine.spare = undefined;
    absorbMessage(state, data);
    state.finish(digest);
    state.reset();
    engine.spare = state;
    return digest;
  };
  return Object.assign(hash, info, {
    create() {
      const { name, start } = current();
      return context(name, info.size, start());
    },
  });
}
