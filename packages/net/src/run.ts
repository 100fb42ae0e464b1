// Bulk data. Full records that follow one another in one read are decrypted into that read's own
// buffer, end to end, and so reach the application as one chunk: no new array, and one write if it
// is passed on.

/** The plaintext that is gathering at the start of a read's buffer, over input that has been used. */
export class Run {
  /** Absent once it has gone to the application. */
  #buffer: ArrayBufferLike | undefined;
  #length = 0;

  /** Nothing else will use `buffer`. */
  constructor(buffer: ArrayBufferLike) {
    this.#buffer = buffer;
  }

  /** Where a record's plaintext goes, if that record is in the buffer. */
  place(sealed: Uint8Array): Uint8Array | undefined {
    if (sealed.buffer !== this.#buffer) return undefined;
    return new Uint8Array(sealed.buffer, this.#length, sealed.length);
  }

  /** Takes data that went where `place` said, and no other. */
  extend(data: Uint8Array): boolean {
    if (data.buffer !== this.#buffer) return false;
    this.#length += data.length;
    return true;
  }

  /** Ends the run, and gives it unless it is empty. Another may follow. */
  take(): Uint8Array | undefined {
    const buffer = this.#buffer;
    if (!buffer || !this.#length) return undefined;
    const run = new Uint8Array(buffer, 0, this.#length);
    this.#length = 0;
    // So unread data pins at most twice what it counts for.
    if (2 * run.length <= buffer.byteLength) return run.slice();
    this.#buffer = undefined;
    return run;
  }
}
