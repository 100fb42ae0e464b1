// Sockets whose reads and writes are promises: Deno's, and a pair of web streams.
import { concatAll } from "@tinsel/core";
import type { Address } from "../address.ts";
import type { StreamEvents, StreamSocket } from "./types.ts";

/** Queued writes shorter than this are joined, which costs less than a system call for each. */
const JOIN_BELOW = 8192;

/** Keeps one read and one write under way. */
export abstract class AwaitedSocket implements StreamSocket {
  buffered = 0;
  readonly remoteAddress: Address;
  #events: StreamEvents | undefined;
  readonly #unsent: Uint8Array[] = [];
  #reading = false;
  #paused = false;
  #ended = false;
  #closed = false;
  #writeFailure: unknown;

  constructor(remoteAddress: Address) {
    this.remoteAddress = remoteAddress;
  }

  /** Reads once, and hands the outcome to `deliver`. */
  protected abstract read(): Promise<void>;
  /** Writes some of `bytes`, and gives how many. */
  protected abstract send(bytes: Uint8Array): Promise<number>;
  protected abstract release(): void;
  abstract shutdown(): void;
  abstract unref(): void;

  attach(events: StreamEvents): void {
    this.#events = events;
    this.resume();
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    this.#paused = false;
    if (!this.#reading) void this.#readOn();
  }

  /** `undefined` is the end of the stream. */
  protected deliver(bytes: Uint8Array | undefined, given?: boolean): void {
    this.#ended = !bytes;
    if (bytes) this.#events?.received(bytes, given);
    else this.#events?.receivedEnd();
  }

  async #readOn(): Promise<void> {
    this.#reading = true;
    try {
      while (!this.#paused && !this.#ended && !this.#closed) await this.read();
      if (this.#writeFailure) this.#fail(this.#writeFailure);
    } catch (error) {
      this.#fail(error);
    }
    this.#reading = false;
  }

  write(bytes: Uint8Array): void {
    const idle = this.buffered === 0;
    this.buffered += bytes.length;
    this.#unsent.push(bytes);
    if (idle) void this.#writeOn();
  }

  #nextToSend(): Uint8Array {
    const unsent = this.#unsent;
    let count = 1;
    if (unsent[0].length < JOIN_BELOW) while (unsent[count]?.length < JOIN_BELOW) count++;
    const taken = unsent.splice(0, count);
    return count === 1 ? taken[0] : concatAll(taken);
  }

  async #writeOn(): Promise<void> {
    try {
      for (let more = true; more && !this.#closed; ) {
        const bytes = this.#nextToSend();
        const taken = await this.send(bytes);
        if (taken < bytes.length) this.#unsent.unshift(bytes.subarray(taken));
        this.buffered -= taken;
        // At zero, a write from inside the event starts a loop of its own.
        more = this.buffered > 0;
        this.#events?.wrote();
      }
    } catch (error) {
      // What the peer sent before it left may say why it did, so a read under way goes first.
      if (this.#reading && this.readEndsAfterFailedWrite) this.#writeFailure = error;
      else this.#fail(error);
    }
  }

  /** Is a read under way sure to finish once a write has failed? */
  protected abstract readonly readEndsAfterFailedWrite: boolean;

  #fail(error: unknown): void {
    const events = this.#events;
    this.destroy();
    events?.broke(error);
  }

  destroy(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#events = undefined;
    this.release();
  }
}
