// The soak's clients, good and bad. They run on Bun, whatever the server runs on.
import type { Connection } from "@tinsel/net";
import type { Client, Connection as Engine } from "@tinsel/ssl";

export const hostname = "127.0.0.1";
const CONCURRENCY = 32;
const MESSAGE = new Uint8Array(1000);

/** Does `count` jobs, a few at a time. */
export async function many<T>(count: number, job: (i: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    for (let i = next++; i < count; i = next++) results[i] = await job(i);
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, lane));
  return results;
}

/** Throws unless the server echoes. */
export async function ping(connection: Connection): Promise<void> {
  await connection.write("ping");
  const answer = new TextDecoder().decode(await connection.read());
  if (answer !== "ping") throw new Error("The server did not echo.");
}

/**
 * Shakes hands, has a message echoed and closes, but resets the connection once `budget` bytes have
 * been sent. Gives how many were.
 */
export function cutShort(client: Client, port: number, budget: number): Promise<number> {
  return new Promise((resolve, reject) => {
    let sent = 0;
    let engine: Engine | undefined;
    const open = (socket: Bun.Socket): void => {
      engine = client.connect({
        transmit(bytes) {
          sent += Math.max(socket.write(bytes.subarray(0, budget - sent)), 0);
          // A turn later, so that the server often has the bytes before the reset.
          if (sent >= budget) setImmediate(() => socket.terminate());
        },
        connected: () => engine?.send(MESSAGE),
        data: () => engine?.close(),
        ended: () => socket.end(),
        failed: reject,
      });
    };
    const close = (): void => {
      engine?.[Symbol.dispose]();
      resolve(sent);
    };
    const data = (_: unknown, bytes: Uint8Array): void => engine?.receive(bytes);
    Bun.connect({ hostname, port, socket: { open, data, close } }).catch(reject);
  });
}

/** Sends this share of a ClientHello, and then nothing. */
export async function stall(client: Client, port: number, share: number): Promise<Bun.Socket> {
  const socket = await Bun.connect({ hostname, port, socket: { data: () => undefined } });
  const transmit = (hello: Uint8Array) => socket.write(hello.subarray(0, hello.length * share));
  client.connect({ transmit })[Symbol.dispose]();
  return socket;
}

/** Writes without ever reading, until the server has taken nothing for a second. Gives the bytes. */
export async function flood(connection: Connection, most: number): Promise<number> {
  const chunk = new Uint8Array(65_536);
  let written = 0;
  while (written < most) {
    written += chunk.length;
    if (await Promise.race([connection.write(chunk), Bun.sleep(1000).then(() => true)])) break;
  }
  return written;
}
