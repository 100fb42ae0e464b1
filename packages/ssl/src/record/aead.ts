import { wipe } from "@tinsel/core";
import type { RecordAead } from "./dormant.ts";
import { recordNonce } from "./nonce.ts";
import { additionalData, type Protection, type RecordHeader } from "./protection.ts";

/**
 * TLS 1.2 records under an AEAD. With a 4-byte IV, each record carries the other eight bytes of its
 * nonce (RFC 5288). With a 12-byte one it carries none (RFC 7905).
 */
export class AeadProtection implements Protection {
  readonly overhead: number;
  readonly engine: string;
  readonly #aead: RecordAead;
  readonly #iv: Uint8Array;

  constructor(aead: RecordAead, iv: Uint8Array) {
    this.overhead = 12 - iv.length + aead.tagLength;
    this.engine = aead.engine;
    this.#aead = aead;
    this.#iv = iv;
  }

  seal(header: RecordHeader, content: Uint8Array, out: Uint8Array): number {
    const nonce = recordNonce(this.#iv, header);
    const explicit = 12 - this.#iv.length;
    for (let i = 0; i < explicit; i++) out[i] = nonce[4 + i];
    this.#aead.seal(nonce, content, additionalData(header, content.length), out.subarray(explicit));
    return content.length + this.overhead;
  }

  open(header: RecordHeader, fragment: Uint8Array, out?: Uint8Array): Uint8Array | undefined {
    const length = fragment.length - this.overhead;
    if (length < 0) return undefined;
    const nonce = recordNonce(this.#iv, header);
    const explicit = 12 - this.#iv.length;
    for (let i = 0; i < explicit; i++) nonce[4 + i] = fragment[i];
    return tryOpen(
      this.#aead,
      nonce,
      fragment.subarray(explicit),
      additionalData(header, length),
      out,
    );
  }

  dispose(): void {
    this.#aead[Symbol.dispose]();
    wipe(this.#iv);
  }
}

/** The plaintext, or `undefined` if the AEAD refuses the record. */
export function tryOpen(
  aead: RecordAead,
  nonce: Uint8Array,
  sealed: Uint8Array,
  aad: Uint8Array,
  out?: Uint8Array,
): Uint8Array | undefined {
  try {
    return aead.open(nonce, sealed, aad, out);
  } catch {
    return undefined;
  }
}
