import type { BlockCipherName } from "@tinsel/core";
import type { Aead } from "../aead/types.ts";
import type { IvCipher } from "../modes/iv-cipher.ts";
import type { KeyWrap } from "../modes/key-wrap.ts";
import type { Padding } from "../modes/padding.ts";

/** A cipher's name without its key size and mode. */
export type CipherFamily = BlockCipherName | "CHACHA20" | "NULL";

/** A mode, as it stands in a cipher's name. ChaCha20 and the null cipher have `"STREAM"`. */
export type CipherMode =
  | "ECB"
  | "CBC"
  | "CFB128"
  | "OFB"
  | "CTR"
  | "XTS"
  | "GCM"
  | "CCM"
  | "CCM*-NO-TAG"
  | "KW"
  | "KWP"
  | "STREAM"
  | "CHACHAPOLY";

/** What some modes need beside a key. The others refuse it. */
export interface CipherOptions {
  /** CBC has no default: give a padding, or `"none"`. */
  readonly padding?: Padding | "none";
  /** For an AEAD, in bytes. The default is 16. */
  readonly tagLength?: number;
}

/** A cipher with a key size and a mode, of which `create` makes a `Result`. */
export interface CipherOfKind<Kind extends string, Result> {
  readonly kind: Kind;
  /** Mbed TLS's name, such as `"AES-128-GCM"`. */
  readonly name: string;
  /** Its `MBEDTLS_CIPHER_*` number. */
  readonly id: number;
  readonly family: CipherFamily;
  readonly mode: CipherMode;
  /** With DES's parity bits, and both keys of XTS. */
  readonly keyBits: number;
  /** In bytes; 1 for a stream cipher. */
  readonly blockSize: number;
  /** In bytes. GCM, CCM and CCM* take other sizes too. */
  readonly ivSize: number;
  create(key: Uint8Array, options?: CipherOptions): Result;
}

/** An entry in the list of ciphers. Its `kind` tells what `create` gives. */
export type CipherInfo =
  CipherOfKind<"cipher", IvCipher> | CipherOfKind<"aead", Aead> | CipherOfKind<"wrap", KeyWrap>;
