import { EMPTY } from "@tinsel/core";
import { abort } from "../errors.ts";
import { DECODE_ERROR } from "./alert-types.ts";
import { type Subject, subjectName } from "./names.ts";

/** A big-endian integer of up to six bytes. The caller has checked the bounds. */
export function uintAt(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[offset + i];
  return value;
}

/** Reads the TLS presentation language. Whatever is out of bounds is a decode_error. */
export class Reader {
  /** All that this reader covers. */
  readonly source: Uint8Array;
  /** How much of it has been read. */
  offset = 0;
  /** Names the structure in an error. */
  readonly subject: Subject;

  constructor(source: Uint8Array, subject: Subject) {
    this.source = source;
    this.subject = subject;
  }

  get left(): number {
    return this.source.length - this.offset;
  }

  uint(size: number): number {
    this.check(size <= this.left);
    this.offset += size;
    return uintAt(this.source, this.offset - size, size);
  }

  bytes(length: number): Uint8Array {
    this.check(length <= this.left);
    this.offset += length;
    return length ? this.source.subarray(this.offset - length, this.offset) : EMPTY;
  }

  /** Bytes behind a length of `size` bytes. */
  vector(size: number, min = 0, max: number = 2 ** 24): Uint8Array {
    const length = this.uint(size);
    this.check(length >= min && length <= max);
    return this.bytes(length);
  }

  /** A vector of at least `min` bytes that is a whole number of items. */
  list<T>(size: number, item: (items: Reader) => T, min = 1): T[] {
    const items = new Reader(this.vector(size, min), this.subject);
    const list: T[] = [];
    while (items.left) list.push(item(items));
    return list;
  }

  /** A non-empty vector of 16-bit numbers. */
  ids(size = 2): number[] {
    return this.list(size, (items) => items.uint(2));
  }

  /** Checks that nothing is left, and hands on what was read last. */
  end<T = undefined>(value?: T): T {
    this.check(!this.left);
    return value as T;
  }

  check(wellFormed: boolean): void {
    if (!wellFormed) abort(DECODE_ERROR, `The ${subjectName(this.subject)} is malformed.`);
  }
}
