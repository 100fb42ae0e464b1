// A connection's two web streams. Classes, since closures would cost each idle connection more.
import type { Channel } from "./channel.ts";
import type { Connection } from "./connection.ts";
import { DONE } from "./queue.ts";

class Source {
  #channel: Channel | undefined;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> | undefined {
    return this.#channel?.read().then((bytes) => {
      if (!this.#channel) return;
      if (bytes) controller.enqueue(bytes);
      else controller.close();
    });
  }

  cancel(): void {
    const channel = this.#channel;
    this.#channel = undefined;
    channel?.closeRead();
  }
}

class Sink {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  write(data: Uint8Array | string): Promise<void> | undefined {
    const written = this.#connection.write(data);
    if (written === DONE) return undefined;
    // A stream whose write has failed can no longer be closed, so nothing else would end it.
    return written.catch((error) => {
      this.abort(error);
      throw error;
    });
  }

  close(): Promise<void> {
    return this.#connection.closeWrite();
  }

  abort(reason: unknown): void {
    this.#connection.destroy(reason);
  }
}

export function readableOf(channel: Channel): ReadableStream<Uint8Array> {
  // The channel does the buffering, where it counts against the limit.
  return new ReadableStream(new Source(channel), { highWaterMark: 0 });
}

export function writableOf(connection: Connection): WritableStream<Uint8Array | string> {
  return new WritableStream(new Sink(connection));
}
