// The server of the soak, in a process of its own: an echo with the default limits.
import { readdirSync } from "node:fs";
import { type Connection, type Listener, listen, type Stats } from "@tinsel/net";
import { cpuSeconds } from "../entrants.ts";
import { memoryInUse } from "../memory.ts";
import { type Credentials, PSK } from "../tls/credentials.ts";
import { answerCalls } from "../tls/remote.ts";

/** What the server holds after a full collection. Memory is in bytes, and `cpu` in seconds. */
export interface Snapshot extends Stats {
  readonly cpu: number;
  /** Live objects and their buffers. */
  readonly heap: number;
  readonly rss: number;
  readonly descriptors: number;
}

let listener: Listener;

async function echo(connection: Connection): Promise<void> {
  for (let bytes = await connection.read(); bytes; bytes = await connection.read()) {
    await connection.write(bytes);
  }
  await connection.close();
}

const methods = {
  async start(transport: "tcp" | "udp", credentials: Credentials): Promise<number> {
    const options = transport === "tcp" ? credentials : { psk: () => PSK, connectionId: true };
    // On a busy machine the first stalled handshakes would be gone before the last has begun.
    const handshakeTimeout = 600_000;
    listener = await listen({ hostname: "127.0.0.1", transport, handshakeTimeout, ...options });
    void (async () => {
      for await (const peer of listener) echo(peer).catch((error) => peer.destroy(error));
    })();
    return listener.port;
  },
  stats: (): Stats & { cpu: number } => ({ ...listener.stats(), cpu: cpuSeconds() }),
  async snapshot(): Promise<Snapshot> {
    const { live: heap, resident: rss } = await memoryInUse();
    return { ...methods.stats(), heap, rss, descriptors: readdirSync("/proc/self/fd").length };
  },
};

/** What the soak can ask of this process. */
export type Methods = typeof methods;

await answerCalls(methods);
