import { checkBytes, toHex } from "@tinsel/core";
import { malformed } from "./errors.ts";
import { recallOid } from "./oid.ts";
import {
  TAG_BIT_STRING,
  TAG_BOOLEAN,
  TAG_INTEGER,
  TAG_NULL,
  TAG_OCTET_STRING,
  TAG_OID,
  TAG_SEQUENCE,
} from "./tags.ts";

/** One element. Both arrays are views of the reader's input. */
export interface DerElement {
  readonly tag: number;
  /** What follows the tag and the length. */
  readonly contents: Uint8Array;
  /** The whole element, tag and length included. */
  readonly der: Uint8Array;
}

/** An `AlgorithmIdentifier` (RFC 5280, 4.1.1.2). */
export interface AlgorithmIdentifier {
  readonly oid: string;
  readonly parameters?: DerElement;
}

/** A BIT STRING whose last `unused` bits are padding. */
export interface BitString {
  readonly bytes: Uint8Array;
  readonly unused: number;
}

/** How a {@link DerReader} reads. */
export interface DerOptions {
  /**
   * Refuses lengths, integers and booleans that are not in DER's one form, and negative numbers
   * where `unsigned` is read. Without it they pass, as in Mbed TLS: deployed certificates have them.
   */
  readonly strict?: boolean;
}

const hexTag = (tag: number): string => `0x${tag.toString(16).padStart(2, "0")}`;

/**
 * A bounds-checked cursor over DER. Each method consumes one element or throws an
 * `MBEDTLS_ERR_ASN1_` error. Nothing is copied, and nothing recurses unless the caller does.
 */
export class DerReader {
  readonly #bytes: Uint8Array;
  readonly #strict: boolean | undefined;
  #buffer?: ArrayBufferLike;
  #at = 0;
  #end: number;

  constructor(bytes: Uint8Array, options?: DerOptions) {
    this.#bytes = checkBytes(bytes, "DER");
    this.#strict = options?.strict;
    this.#end = bytes.length;
  }

  /** Is anything left to read? */
  get more(): boolean {
    return this.#at < this.#end;
  }

  /** The tag of the next element, or `undefined` at the end. */
  peek(): number | undefined {
    return this.#at < this.#end ? this.#bytes[this.#at] : undefined;
  }

  /** Throws if anything is left. */
  end(): void {
    if (this.more) malformed("LENGTH_MISMATCH", "There is data after the last field.");
  }

  /** Moves past a tag and a length, and gives the offset where the contents end. */
  #open(tag: number | undefined): number {
    const found = this.#byte();
    if (tag !== undefined && found !== tag) {
      malformed("UNEXPECTED_TAG", `Expected tag ${hexTag(tag)}, found ${hexTag(found)}.`);
    }
    let length = this.#byte();
    if (length > 127) {
      const size = length - 128;
      if (!size || size > 4) malformed("INVALID_LENGTH", "A length is indefinite or too large.");
      length = 0;
      for (let i = 0; i < size; i++) length = length * 256 + this.#byte();
      this.#canonical(length > 127 && length >>> (8 * size - 8) > 0);
    }
    return this.#need(length);
  }

  /** Several times as fast as `subarray`, which looks up a constructor and the buffer each time. */
  #view(start: number, end: number): Uint8Array {
    this.#buffer ??= this.#bytes.buffer;
    return new Uint8Array(this.#buffer, this.#bytes.byteOffset + start, end - start);
  }

  #need(length: number): number {
    if (length > this.#end - this.#at) malformed("OUT_OF_DATA", "The data is cut short.");
    return this.#at + length;
  }

  #byte(): number {
    this.#need(1);
    return this.#bytes[this.#at++];
  }

  #canonical(isCanonical: boolean): void {
    if (this.#strict && !isCanonical) malformed("INVALID_DATA", "A value is not in DER form.");
  }

  /** The contents of the next element, which must have this tag if one is given. */
  contents(tag?: number): Uint8Array {
    return this.#take(this.#open(tag));
  }

  #take(end: number): Uint8Array {
    const start = this.#at;
    this.#at = end;
    return this.#view(start, end);
  }

  /** The next element, which must have this tag if one is given. */
  element(tag?: number): DerElement {
    const start = this.#at;
    const contents = this.contents(tag);
    return { tag: this.#bytes[start], contents, der: this.#view(start, this.#at) };
  }

  /** Passes over the next element, and gives its size, tag and length included. */
  skip(tag?: number): number {
    const start = this.#at;
    this.#at = this.#open(tag);
    return this.#at - start;
  }

  /** Runs `read`, and gives its result with the bytes that it consumed. */
  captured<T>(read: (der: DerReader) => T): [value: T, der: Uint8Array] {
    const start = this.#at;
    return [read(this), this.#view(start, this.#at)];
  }

  /** Confines the reader to the contents of the next element, all of which `read` must consume. */
  nested<T>(tag: number, read: (fields: DerReader) => T): T {
    const outer = this.#end;
    this.#end = this.#open(tag);
    const value = read(this);
    this.end();
    this.#end = outer;
    return value;
  }

  /** {@link nested} if the next element has this tag, else `undefined`. */
  optional<T>(tag: number, read: (fields: DerReader) => T): T | undefined {
    return this.peek() === tag ? this.nested(tag, read) : undefined;
  }

  /** A SEQUENCE, all of whose fields `read` must consume. */
  sequence<T>(read: (fields: DerReader) => T): T {
    return this.nested(TAG_SEQUENCE, read);
  }

  /** A SEQUENCE OF, or with another tag a SET OF. `read` consumes one item each time. */
  sequenceOf<T>(read: (item: DerReader) => T, tag: number = TAG_SEQUENCE): T[] {
    return this.nested(tag, () => {
      const items: T[] = [];
      while (this.more) items.push(read(this));
      return items;
    });
  }

  /** A BOOLEAN. */
  boolean(tag: number = TAG_BOOLEAN): boolean {
    const end = this.#open(tag);
    if (end !== this.#at + 1) malformed("INVALID_LENGTH", "A boolean is not one byte long.");
    const value = this.#byte();
    this.#canonical(value % 255 === 0);
    return value !== 0;
  }

  /** An INTEGER from 0 to 2^31 - 1, or with `TAG_ENUMERATED` an ENUMERATED. */
  integer(tag: number = TAG_INTEGER): number {
    const bytes = this.#number(tag);
    const value = bytes.reduce((sum, byte) => sum * 256 + byte, 0);
    if (!bytes.length || bytes[0] > 127 || value > 0x7fffffff) {
      malformed("INVALID_LENGTH", "A small integer is empty, negative or too large.");
    }
    return value;
  }

  /** An INTEGER of any size as big-endian bytes without leading zeros. Zero has no bytes. */
  unsigned(tag: number = TAG_INTEGER): Uint8Array {
    const bytes = this.#number(tag);
    this.#canonical(bytes[0] < 128);
    let zeros = 0;
    while (bytes[zeros] === 0) zeros++;
    return zeros ? this.#view(this.#at - bytes.length + zeros, this.#at) : bytes;
  }

  #number(tag: number): Uint8Array {
    const bytes = this.contents(tag);
    this.#canonical(bytes[0] > 0 || bytes.length === 1 || bytes[1] > 127);
    return bytes;
  }

  /** An OCTET STRING. */
  octetString(): Uint8Array {
    return this.contents(TAG_OCTET_STRING);
  }

  /** A BIT STRING of any number of bits. */
  bitString(tag: number = TAG_BIT_STRING): BitString {
    const end = this.#open(tag);
    if (this.#at === end) malformed("OUT_OF_DATA", "A bit string is cut short.");
    const unused = this.#byte();
    if (unused > 7) malformed("INVALID_LENGTH", "A bit string has over 7 unused bits.");
    return { bytes: this.#take(end), unused };
  }

  /** A BIT STRING of whole bytes, such as a key or a signature. */
  bitStringBytes(tag: number = TAG_BIT_STRING): Uint8Array {
    const end = this.#open(tag);
    if (this.#at === end || this.#byte())
      malformed("INVALID_DATA", "A bit string is not whole bytes.");
    return this.#take(end);
  }

  /** NULL. */
  null(): void {
    this.nested(TAG_NULL, () => undefined);
  }

  /**
   * An OBJECT IDENTIFIER in dotted form. One that has no such form comes as `#` and hexadecimal, so
   * it is unknown to every table and yet does not spoil the structure around it.
   */
  oid(tag: number = TAG_OID): string {
    const end = this.#open(tag);
    const start = this.#at;
    this.#at = end;
    try {
      return recallOid(this.#bytes, start, end);
    } catch {
      return `#${toHex(this.#view(start, end))}`;
    }
  }

  /** An `AlgorithmIdentifier`. */
  algorithm(): AlgorithmIdentifier {
    return this.sequence(() => ({
      oid: this.oid(),
      parameters: this.more ? this.element() : undefined,
    }));
  }
}

/** Runs `read` over `bytes`, all of which it must consume. */
export function readDer<T>(
  bytes: Uint8Array,
  read: (der: DerReader) => T,
  options?: DerOptions,
): T {
  const der = new DerReader(bytes, options);
  const value = read(der);
  der.end();
  return value;
}

/** Are an algorithm's parameters absent or NULL? Writers differ on which of the two they use. */
export function hasNoParameters({ parameters }: AlgorithmIdentifier): boolean {
  return !parameters || (parameters.tag === TAG_NULL && !parameters.contents.length);
}
