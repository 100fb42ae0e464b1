// The servers under test. Each process runs one.

import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { Duplex } from "node:stream";
import { forceEngine } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { type Connection, type Listener, listen, type Service, serve } from "@tinsel/net";
import { cpuSeconds } from "../entrants.ts";
import { memoryInUse } from "../memory.ts";
import { type Credentials, PSK } from "./credentials.ts";
import { answerCalls } from "./remote.ts";

interface DenoConn {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Uint8Array>;
}

declare const Deno: {
  serve(options: object, handler: () => Response): { addr: { port: number } };
  listenTls(options: object): AsyncIterable<DenoConn> & { addr: { port: number } };
};

const local = { hostname: "127.0.0.1", port: 0 };
// The suite that the runtimes' own servers choose, so that both do the same work.
const alike = { ...local, ciphersuites: ["TLS_AES_128_GCM_SHA256"] };
const fetch = (): Response => new Response("hi");
const ignore = (): void => undefined;
let ours: Service | undefined;

const pipe = ({ readable, writable }: DenoConn): unknown => readable.pipeTo(writable).catch(ignore);

async function readAndWrite(connection: Connection): Promise<void> {
  for (let bytes = await connection.read(); bytes; bytes = await connection.read()) {
    await connection.write(bytes);
  }
  await connection.close();
}

async function forEach<T>(items: AsyncIterable<T>, action: (item: T) => unknown): Promise<void> {
  for await (const item of items) action(item);
}

function tinselEcho(listener: Listener, streams: boolean): number {
  ours = listener;
  void forEach(listener, streams ? pipe : (peer) => readAndWrite(peer).catch(ignore));
  return listener.port;
}

function bunEcho(tls: Credentials): number {
  const flush = (socket: Bun.Socket<Uint8Array[]>): void => {
    for (let bytes = socket.data.shift(); bytes; bytes = socket.data.shift()) {
      const taken = Math.max(socket.write(bytes), 0);
      if (taken === bytes.length) continue;
      socket.data.unshift(bytes.subarray(taken));
      break;
    }
  };
  const socket: Bun.SocketHandler<Uint8Array[]> = {
    open(socket) {
      socket.data = [];
    },
    data(socket, bytes) {
      if (socket.data.push(bytes) === 1) flush(socket);
    },
    drain: flush,
  };
  return Bun.listen({ ...local, tls, socket }).port;
}

/** What `serve()` cannot go below on Bun: its `node:http` over a Duplex, with no TLS and no Request. */
function bunPlainHttp(): number {
  const server = createHttpServer((_, response) => response.end("hi"));
  const socket: Bun.SocketHandler<Duplex> = {
    open(socket) {
      socket.data = new Duplex({
        read: ignore,
        writev(writes, done) {
          socket.write(Buffer.concat(writes.map(({ chunk }) => chunk)));
          done();
        },
      });
      server.emit("connection", socket.data);
    },
    data: (socket, bytes) => void socket.data.push(bytes),
    close: (socket) => void socket.data.destroy(),
  };
  return Bun.listen({ ...local, socket }).port;
}

const dtls = { ...local, transport: "udp", psk: () => PSK } as const;

/** The names of the servers. */
export type ServerName =
  | `tinsel ${"serve" | "streams" | "read" | "dtls streams" | "dtls read"}`
  | "Bun.serve"
  | "Bun.listen"
  | "Deno.serve"
  | "Deno.listenTls"
  | "node:https"
  | "plain HTTP";

/** Each starts a server and gives its port. */
const servers: Record<ServerName, (tls: Credentials) => number | Promise<number>> = {
  "tinsel serve": async (tls) => {
    ours = await serve({ ...alike, ...tls, fetch });
    return ours.port;
  },
  "tinsel streams": async (tls) => tinselEcho(await listen({ ...alike, ...tls }), true),
  "tinsel read": async (tls) => tinselEcho(await listen({ ...alike, ...tls }), false),
  "tinsel dtls streams": async () => tinselEcho(await listen(dtls), true),
  "tinsel dtls read": async () => tinselEcho(await listen(dtls), false),
  "Bun.serve": (tls) => Number(Bun.serve({ ...local, tls, fetch }).port),
  "Bun.listen": bunEcho,
  "plain HTTP": bunPlainHttp,
  "Deno.serve": (tls) => Deno.serve({ ...local, ...tls, onListen: ignore }, fetch).addr.port,
  "Deno.listenTls": (tls) => {
    const listener = Deno.listenTls({ ...local, ...tls });
    void forEach(listener, pipe);
    return listener.addr.port;
  },
  "node:https": async (tls) => {
    const server = createServer(tls, (_, response) => response.end("hi"));
    await once(server.listen(local.port, local.hostname), "listening");
    return (server.address() as AddressInfo).port;
  },
};

/** What a server process answers. */
export type ServerMethods = {
  /** Gives the port, or `null` if the engine cannot run here. */
  start(name: ServerName, tls: Credentials, engine: string | null): Promise<number | null>;
  cpuSeconds(): number;
  /** Bytes after collection: `live` is the heap with its buffers, and `resident` is all of it. */
  memory(): Promise<{ live: number; resident: number; open: number }>;
};

const methods: ServerMethods = {
  async start(name, tls, engine) {
    if (engine === "ffi" && !installFfi()) return null;
    forceEngine(engine ?? undefined);
    return servers[name](tls);
  },
  cpuSeconds,
  memory: async () => ({ ...(await memoryInUse()), open: ours?.stats().open ?? 0 }),
};

await answerCalls(methods);
