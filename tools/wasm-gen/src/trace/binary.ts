// The parts of WebAssembly's binary format that instrumenting needs (core specification, chapter 5).

/** Reads a module, or a part of one, from front to back. */
export class Reader {
  at = 0;
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get done(): boolean {
    return this.at === this.bytes.length;
  }

  byte(): number {
    if (this.done) throw new Error("The module ends too soon.");
    return this.bytes[this.at++];
  }

  take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) throw new Error("The module ends too soon.");
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** An unsigned LEB128 number. It also serves to skip a signed one. */
  number(): number {
    let value = 0;
    for (let weight = 1, byte = 0x80; byte & 0x80; weight *= 128) {
      byte = this.byte();
      value += (byte & 0x7f) * weight;
    }
    return value;
  }

  /** Bytes that follow their own length. */
  sized(): Uint8Array {
    return this.take(this.number());
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.at);
  }
}

/** An unsigned LEB128 number. */
export function leb(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb(value >>> 7)];
}

/** Bytes after their own length. */
export function sized(bytes: ArrayLike<number>): Uint8Array {
  return join([leb(bytes.length), bytes]);
}

/** The parts, end to end. */
export function join(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
