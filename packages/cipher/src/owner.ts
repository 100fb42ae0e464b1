import { fail } from "@tinsel/core";

/** Something that holds a key until it is disposed. */
export interface Keyed extends Disposable {
  /** The engine that does the work: `"ffi"`, `"wasm"`, `"portable"` or a driver's name. */
  readonly engine: string;
}

/**
 * The public face of `inner`, which stays hidden in a closure. The members reach it through `use`,
 * which throws once `close` or disposal has wiped it.
 */
export function own<Inner extends { dispose(): void }, Members>(
  engine: string,
  inner: Inner,
  members: (use: () => Inner, close: () => void) => Members,
): Members & Keyed {
  let live: Inner | undefined = inner;
  const close = (): void => {
    live?.dispose();
    live = undefined;
  };
  const use = (): Inner =>
    live ?? fail("MBEDTLS_ERR_CIPHER_INVALID_CONTEXT", "This cipher is finished or disposed.");
  const face = members(use, close) as Members & { engine: string } & Disposable;
  face.engine = engine;
  face[Symbol.dispose] = close;
  return face;
}
