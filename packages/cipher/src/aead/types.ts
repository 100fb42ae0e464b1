import type { AeadLengths } from "@tinsel/core";
import type { Direction } from "../checks.ts";
import type { Keyed } from "../owner.ts";

/**
 * Authenticated encryption under one key. Never seal two messages with the same nonce.
 *
 * `out` may overlap the text in any way, but not the nonce or the additional data. The result is
 * the part of `out` that was used.
 */
export interface Aead extends Keyed {
  /** In bytes. */
  readonly tagLength: number;
  /** Gives the ciphertext followed by the tag. */
  seal(nonce: Uint8Array, plaintext: Uint8Array, aad?: Uint8Array, out?: Uint8Array): Uint8Array;
  /** Gives the plaintext. If the tag is wrong it throws, and leaves zeros in its place in `out`. */
  open(nonce: Uint8Array, sealed: Uint8Array, aad?: Uint8Array, out?: Uint8Array): Uint8Array;
  /** Begins a message in parts. CCM needs `lengths`; every mode holds the message to them. */
  start(direction: Direction, nonce: Uint8Array, lengths?: AeadLengths): AeadOperation;
}

/** One message in parts of any size. It ends with `finish`, `verify`, or its key's disposal. */
export interface AeadOperation extends Keyed {
  /** All additional data comes before any text. */
  updateAad(data: Uint8Array): void;
  /** Gives as many bytes as it takes. Decrypted ones are not to be trusted until `verify` returns. */
  update(data: Uint8Array, out?: Uint8Array): Uint8Array;
  /** Ends an encryption, and gives the tag. */
  finish(): Uint8Array;
  /** Ends a decryption. It throws if the tag is wrong. */
  verify(tag: Uint8Array): void;
}
