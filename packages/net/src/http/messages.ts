// Between node:http's messages and those of the Fetch standard.
import type { IncomingMessage, OutgoingMessage } from "node:http";
import { closedError } from "../errors.ts";

/** A message's headers, with each repeated one kept. */
export function headerPairs({ rawHeaders }: IncomingMessage): [string, string][] {
  const pairs: [string, string][] = [];
  for (let i = 0; i < rawHeaders.length; i += 2) pairs.push([rawHeaders[i], rawHeaders[i + 1]]);
  return pairs;
}

/** A message's body, read only as fast as the stream is. */
export function bodyOf(
  message: IncomingMessage,
  cancelled: () => void,
  explain: (error: unknown) => unknown,
): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Buffer> | undefined;
  let open = true;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        if (!chunks && message.readableFlowing) {
          throw closedError(
            "The body was discarded, as nothing read it before the response ended.",
          );
        }
        chunks ??= message.iterator({ destroyOnReturn: false });
        const { value, done } = await chunks.next().catch((error) => {
          throw explain(error);
        });
        if (!open) return;
        if (done) controller.close();
        else controller.enqueue(new Uint8Array(value.buffer, value.byteOffset, value.length));
      },
      cancel() {
        open = false;
        if (chunks) void chunks.return?.().then(cancelled, cancelled);
        else cancelled();
      },
    },
    { highWaterMark: 0 },
  );
}

function drained(message: OutgoingMessage): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      message.off("drain", done).off("close", done);
      resolve();
    };
    message.on("drain", done).on("close", done);
  });
}

/**
 * Sends a body and ends the message. A body that is all there goes in one write with its length.
 * Any other is streamed as fast as the peer reads, and cancelled if the peer leaves.
 */
export async function sendBody(
  body: ReadableStream<Uint8Array>,
  message: OutgoingMessage,
): Promise<void> {
  const reader = body.getReader();
  const cancel = (): void => void reader.cancel().catch(() => undefined);
  let held: Uint8Array | undefined;
  let holding = true;
  const stream = (): void => {
    if (!holding) return;
    holding = false;
    message.once("close", cancel);
    if (message.destroyed) cancel();
    else if (held) message.write(held);
    else message.flushHeaders();
  };
  // This runs once promises that are settled have had their turn.
  process.nextTick(stream);
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      // A body that is always ready would never let the "close" event have its turn.
      if (message.destroyed) return cancel();
      if (typeof next.value !== "string" && !(next.value instanceof Uint8Array)) {
        throw new TypeError("A body must be a stream of Uint8Array.");
      }
      if (holding && !held) held = next.value;
      else {
        stream();
        if (!message.write(next.value)) await drained(message);
      }
    }
    message.end(holding ? held : undefined);
  } catch (error) {
    cancel();
    throw error;
  } finally {
    holding = false;
  }
}
