import { type MacEngine, toBytes } from "@tinsel/core";
import { type Keyed, own } from "../owner.ts";

/** A MAC over a message in parts. Compare tags with `equalBytes` from `@tinsel/core`. */
export interface MacContext extends Keyed {
  /** Adds bytes, or a string as UTF-8. */
  update(data: string | Uint8Array): this;
  /** Gives the tag. CMAC then begins a new message; Poly1305, whose key serves once, is disposed. */
  finish(): Uint8Array;
}

/** The public face of a MAC's engine. With `once`, the first tag is the last. */
export function macContext(engine: MacEngine, once: boolean): MacContext {
  const context: MacContext = own(engine.engine, engine, (use, close) => ({
    update(data: string | Uint8Array) {
      use().update(toBytes(data));
      return context;
    },
    finish() {
      const tag = use().finish();
      if (once) close();
      return tag;
    },
  }));
  return context;
}

/** The tag of one message. It disposes of `context`. */
export function macOnce(context: MacContext, data: string | Uint8Array): Uint8Array {
  try {
    return context.update(data).finish();
  } finally {
    context[Symbol.dispose]();
  }
}
