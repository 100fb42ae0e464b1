// What `serve --workers` and its workers say to each other: lines of JSON on stdin and stdout.
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import type { Entry } from "./log.ts";
import type { Sample } from "./metrics.ts";
import type { Listening, ServeFlags } from "./server.ts";

/** To a worker. The first is `start`. Ticket keys are in hex. */
export type Order =
  | { readonly type: "start"; readonly flags: ServeFlags; readonly keys?: readonly string[] }
  | { readonly type: "keys"; readonly keys: readonly string[] }
  | { readonly type: "samples" }
  | { readonly type: "reload" }
  | { readonly type: "stop"; readonly drain: number };

/** From a worker. */
export type News =
  | { readonly type: "listening"; readonly listening: Listening }
  | { readonly type: "failed"; readonly message: string; readonly usage: boolean }
  | { readonly type: "log"; readonly entry: Entry }
  | { readonly type: "samples"; readonly samples: readonly Sample[] };

/** Sends one message. JSON has no Infinity, which timeouts use, so the largest number stands in. */
export function send(stream: Writable, message: Order | News): void {
  const finite = (_: string, value: unknown) => (value === Infinity ? Number.MAX_VALUE : value);
  stream.write(`${JSON.stringify(message, finite)}\n`);
}

/** Calls `handle` with each message, and resolves when the stream ends. */
export async function receive<Message extends Order | News>(
  input: Readable,
  handle: (message: Message) => unknown,
): Promise<void> {
  for await (const line of createInterface({ input })) {
    let message: Message;
    try {
      message = JSON.parse(line);
    } catch {
      // A process that is killed leaves half a line.
      continue;
    }
    await handle(message);
  }
}
