import type { DerElement } from "@tinsel/asn1";
import type { BlockCipher } from "@tinsel/cipher";

/** The most iterations that a file may ask for, unless the caller allows more. */
export const MAX_ITERATIONS = 10_000_000;

/** A password-based encryption scheme with its parameters read. All of them use CBC and PKCS#7. */
export interface Scheme {
  /** Its name in error codes. */
  readonly family: "PKCS5" | "PKCS12";
  readonly cipher: BlockCipher;
  readonly iterations: number;
  derive(password: string | Uint8Array): { key: Uint8Array; iv: Uint8Array };
}

/** An algorithm's OID, and the reader of its parameters. */
export type SchemeRow = readonly [oid: string, read: (parameters?: DerElement) => Scheme];
