import { type AeadStream, equalBytes, wipe } from "@tinsel/core";
import type { BlockBuffer, ByteStream } from "../blocks.ts";
import { head } from "../checks.ts";

/** The parts of which GCM, CCM and ChaCha20-Poly1305 are each made. */
export interface Composition {
  readonly cipher: ByteStream;
  /** Takes the additional data and then the text, each padded to whole blocks. */
  readonly mac: BlockBuffer;
  /** Whether the MAC takes the text before it is transformed, or after. */
  readonly macFirst: boolean;
  /** Gives the whole tag, once the MAC has had everything. */
  tag(aadLength: number, textLength: number): Uint8Array;
  /** What to wipe at the end. */
  readonly secrets: readonly Uint8Array[];
  dispose?(): void;
}

/** Runs a stream cipher and a MAC side by side. */
export function compose(encrypt: boolean, parts: Composition): AeadStream {
  const { cipher, mac, macFirst } = parts;
  let aadLength = 0;
  let textLength = 0;
  return {
    aad(data) {
      aadLength += data.length;
      mac.update(data);
    },
    text(data) {
      if (!textLength) mac.pad();
      textLength += data.length;
      if (macFirst) mac.update(data);
      cipher.text(data);
      if (!macFirst) mac.update(data);
    },
    finish(tag) {
      mac.pad();
      const whole = parts.tag(aadLength, textLength);
      const computed = head(whole, tag.length);
      if (encrypt) tag.set(computed);
      const right = equalBytes(computed, tag);
      wipe(whole);
      return right;
    },
    dispose() {
      cipher.dispose();
      mac.dispose();
      parts.dispose?.();
      wipe(...parts.secrets);
    },
  };
}
