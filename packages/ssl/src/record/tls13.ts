import { copyBytes, wipe } from "@tinsel/core";
import { abort, unexpected } from "../errors.ts";
import { RECORD_OVERFLOW } from "../wire/alert-types.ts";
import { ALERT, APPLICATION_DATA, CHANGE_CIPHER_SPEC } from "../wire/content-types.ts";
import { putUint } from "../wire/writer.ts";
import { tryOpen } from "./aead.ts";
import type { RecordAead } from "./dormant.ts";
import { recordNonce } from "./nonce.ts";
import { MAX_CONTENT, type Protection, type RecordHeader } from "./protection.ts";

const scratch = /* @__PURE__ */ new Uint8Array(5);

function outerHeader(header: RecordHeader, length: number): Uint8Array {
  scratch[0] = APPLICATION_DATA;
  putUint(scratch, 1, 2, header.version);
  putUint(scratch, 3, 2, length);
  return scratch;
}

/** TLS 1.3 records (RFC 8446, section 5.2). */
export class Tls13Protection implements Protection {
  readonly overhead: number;
  readonly engine: string;
  readonly #aead: RecordAead;
  readonly #iv: Uint8Array;
  readonly #duringHandshake: boolean;

  constructor(aead: RecordAead, iv: Uint8Array, duringHandshake: boolean) {
    this.overhead = 1 + aead.tagLength;
    this.engine = aead.engine;
    this.#aead = aead;
    this.#iv = iv;
    this.#duringHandshake = duringHandshake;
  }

  seal(header: RecordHeader, content: Uint8Array, out: Uint8Array): number {
    const length = content.length + this.overhead;
    out.set(content);
    out[content.length] = header.type;
    header.type = APPLICATION_DATA;
    const inner = out.subarray(0, content.length + 1);
    this.#aead.seal(recordNonce(this.#iv, header), inner, outerHeader(header, length), out);
    return length;
  }

  open(header: RecordHeader, fragment: Uint8Array, out?: Uint8Array): Uint8Array | undefined {
    if (header.type !== APPLICATION_DATA) return this.#unprotected(header, fragment);
    if (fragment.length > MAX_CONTENT + this.overhead) {
      abort(RECORD_OVERFLOW, `The peer sent a record of ${fragment.length} bytes.`);
    }
    const aad = outerHeader(header, fragment.length);
    // Early data may be held until the handshake ends, by when `out` has been offered again.
    const target = this.#duringHandshake ? undefined : out;
    const inner = tryOpen(this.#aead, recordNonce(this.#iv, header), fragment, aad, target);
    if (!inner) return undefined;
    let end = inner.length - 1;
    while (end >= 0 && !inner[end]) end--;
    if (end < 0 || inner[end] === CHANGE_CIPHER_SPEC) unexpected("a record of no valid type");
    header.type = inner[end];
    return inner.subarray(0, end);
  }

  /** A handshake lets by the compatibility ChangeCipherSpec, and the alert of a peer without keys. */
  #unprotected(header: RecordHeader, fragment: Uint8Array): Uint8Array {
    const allowed =
      header.type === CHANGE_CIPHER_SPEC || (header.type === ALERT && !header.sequence);
    if (!(this.#duringHandshake && allowed)) unexpected("a record without protection");
    // Such a record has no sequence number, and the transport is about to count it.
    header.sequence--;
    return copyBytes(fragment);
  }

  dispose(): void {
    this.#aead[Symbol.dispose]();
    wipe(this.#iv);
  }
}
