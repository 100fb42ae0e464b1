// Bulk data. Full records that follow one another in one read are decrypted where they lie, end to
// end, and so reach the application as one chunk: no new array, and one write if it is passed on.

/** The plaintext that is gathering in a read's own buffer. */
export class Run {
  readonly #buffer: ArrayBufferLike;
  #start = 0;
  #length = 0;

  /** Nothing else will use `buffer`. */
  constructor(buffer: ArrayBufferLike) {
    this.#buffer = buffer;
  }

  /** Where a record's plaintext goes, if that record is in the buffer. */
  place(sealed: Uint8Array): Uint8Array | undefined {
    if (sealed.buffer !== this.#buffer) return undefined;
    if (!this.#length) this.#start = sealed.byteOffset;
    return new Uint8Array(this.#buffer, this.#start + this.#length, sealed.length);
  }

  /** Takes data that went where `place` said, and no other. */
  extend(data: Uint8Array): boolean {
    if (data.buffer !== this.#buffer) return false;
    this.#length += data.length;
    return true;
  }

  /** Ends the run, and gives it unless it is empty. Another may follow. */
  take(): Uint8Array | undefined {
    if (!this.#length) return undefined;
    const run = new Uint8Array(this.#buffer, this.#start, this.#length);
    this.#length = 0;
    // So no two chunks share a buffer, and unread data pins at most twice what it counts for.
    return 2 * run.length > this.#buffer.byteLength ? run : run.slice();
  }
}
