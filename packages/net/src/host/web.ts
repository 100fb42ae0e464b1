import type { Address } from "../address.ts";
import { optional } from "../errors.ts";
import { AwaitedSocket } from "./awaited.ts";

/** A socket as a pair of web streams, as `Deno.connect` gives. Neither may be locked. */
export interface WebStreams {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Uint8Array>;
  readonly remoteAddr?: Address;
  readonly remoteAddress?: Address;
}

/** A pair of web streams as a socket. */
export class StreamPairSocket extends AwaitedSocket {
  protected readonly readEndsAfterFailedWrite = false;
  readonly #reader: { read(): Promise<{ value?: Uint8Array }>; cancel(): Promise<void> };
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>;

  constructor({ readable, writable, remoteAddr, remoteAddress }: WebStreams) {
    const { hostname = "", port = 0 } = remoteAddr ?? remoteAddress ?? {};
    super({ hostname, port });
    this.#reader = readable.getReader();
    this.#writer = writable.getWriter();
  }

  protected async read(): Promise<void> {
    this.deliver((await this.#reader.read()).value);
  }

  protected async send(bytes: Uint8Array): Promise<number> {
    await this.#writer.write(bytes);
    return bytes.length;
  }

  shutdown(): void {
    optional(this.#writer.close());
  }

  unref(): void {
    // Streams offer no way to do that.
  }

  protected release(): void {
    // Closing, unlike aborting, lets a stream that queues deliver what it has taken.
    optional(this.buffered > 0 ? this.#writer.abort() : this.#writer.close());
    optional(this.#reader.cancel());
  }
}
