// What the soak puts a server through. Each trial has a server of its own.
import { type Connection, type ConnectOptions, connect } from "@tinsel/net";
import { createClient } from "@tinsel/ssl";
import { createCredentials, PSK } from "../tls/credentials.ts";
import { type Remote, startRemote } from "../tls/remote.ts";
import { cutShort, flood, hostname, many, ping, stall } from "./clients.ts";
import type { Methods, Snapshot } from "./server.ts";

/** A trial's figures, and each thing that must be true. */
export interface Outcome {
  readonly figures: Record<string, unknown>;
  readonly checks: Record<string, boolean>;
}

interface Target {
  readonly server: Remote<Methods>;
  readonly to: ConnectOptions;
  /** 1 for the full size. */
  readonly scale: number;
}

const MB = 1e6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SETTLE_TIMEOUT = 60_000;
const credentials = createCredentials();
const tlsClient = () => createClient({ verify: false, groups: ["x25519"] });

const megabytes = (bytes: number): number => Number((bytes / MB).toFixed(1));
const change = (from: Snapshot, to: Snapshot, what: "heap" | "rss"): string =>
  `${megabytes(from[what])} to ${megabytes(to[what])} MB`;

/** A snapshot from when the server has `pending` handshakes and `open` connections, if it does. */
async function settled({ server }: Target, open = 0, pending = 0): Promise<Snapshot> {
  for (const end = performance.now() + SETTLE_TIMEOUT; performance.now() < end; ) {
    const stats = await server.call("stats");
    if (stats.open === open && stats.pending === pending) break;
    await Bun.sleep(50);
  }
  return server.call("snapshot");
}

/** The server's CPU time for each of `count` jobs, in microseconds. */
async function cpuEach({ server }: Target, count: number, job: (i: number) => Promise<unknown>) {
  const before = await server.call("stats");
  await many(count, job);
  return Math.round((1e6 * ((await server.call("stats")).cpu - before.cpu)) / count);
}

async function visit(options: ConnectOptions): Promise<Connection> {
  const connection = await connect(options);
  await ping(connection);
  await connection.close();
  return connection;
}

async function hold(target: Target): Promise<Outcome> {
  const { to, scale } = target;
  const count = Math.ceil(10_000 * scale);
  await many(count / 5, () => visit(to));
  const before = await settled(target);
  const connections: Connection[] = [];
  const handshake = await cpuEach(target, count, async () => connections.push(await connect(to)));
  const message = await cpuEach(target, count, (i) => ping(connections[i]));
  const held = await settled(target, count);
  await many(count, (i) => ping(connections[i]));
  // Each waits for the server's close_notify. Over UDP, a burst of ten thousand would be dropped.
  await many(count, async (i) => {
    await connections[i].closeWrite();
    await connections[i].read();
    await connections[i].close();
  });
  const after = await settled(target);
  return {
    figures: {
      connections: held.open,
      heap: change(before, held, "heap"),
      rss: change(before, held, "rss"),
      "heap bytes each": Math.round((held.heap - before.heap) / count),
      "rss bytes each": Math.round((held.rss - before.rss) / count),
      "CPU µs for a handshake": handshake,
      "CPU µs for an echo": message,
    },
    checks: { "all are open at once": held.open === count, "all end": after.open === 0 },
  };
}

async function stalled(target: Target): Promise<Outcome> {
  const { to, scale } = target;
  const count = Math.ceil(2000 * scale);
  await many(count / 2, () => visit(to));
  const before = await settled(target);
  const deaf = await connect(to);
  const most = 256 * MB;
  const taken = await flood(deaf, most);
  const client = tlsClient();
  // Half stop inside their ClientHello, and half after it, which costs the server most.
  const sockets = await many(count, (i) => stall(client, to.port, i % 2 ? 1 : i / count));
  await settled(target, 1, count);
  const start = performance.now();
  await visit(to);
  const served = performance.now() - start;
  const during = await settled(target, 1, count);
  deaf.destroy();
  for (const socket of sockets) socket.terminate();
  const after = await settled(target);
  return {
    figures: {
      stalled: during.pending,
      "MB written by the client that never reads": megabytes(taken),
      "ms to serve a good client": Math.round(served),
      heap: change(before, during, "heap"),
      rss: change(before, during, "rss"),
    },
    checks: {
      "a good client is served while all are stalled": during.pending === count,
      "the client that never reads is held back": taken < most && during.open === 1,
      "the heap grows by under 2 MB, and 32 KB for each":
        during.heap - before.heap < 2 * MB + 32_000 * count,
      "all end": after.open + after.pending === 0,
    },
  };
}

async function resets(target: Target): Promise<Outcome> {
  const { to, scale } = target;
  const count = Math.ceil(100_000 * scale);
  const client = tlsClient();
  const whole = await cutShort(client, to.port, Infinity);
  // Steps of the golden ratio spread evenly, and alike in every run. One in eleven is not cut.
  const cut = (i: number) =>
    cutShort(client, to.port, Math.floor(((i * GOLDEN) % 1) * whole * 1.1));
  await many(Math.max(count / 10, 2000), cut);
  const warm = await settled(target);
  await many(count, cut);
  const after = await settled(target);
  const since = (outcome: "completed" | "failed"): number =>
    after.handshakes[outcome] - warm.handshakes[outcome];
  return {
    figures: {
      connections: count,
      "handshakes completed": since("completed"),
      "handshakes failed": since("failed"),
      descriptors: `${warm.descriptors} to ${after.descriptors}`,
      heap: change(warm, after, "heap"),
      rss: change(warm, after, "rss"),
    },
    checks: {
      "resets come during and after the handshake": since("completed") > 0 && since("failed") > 0,
      "all end": after.open + after.pending === 0,
      "descriptors are back": after.descriptors <= warm.descriptors,
      "the heap is back to within 1 MB": after.heap - warm.heap < MB,
      // In a short run the runtime is still growing its own heap and code.
      "resident memory is back to within 10%": scale < 1 || after.rss < 1.1 * warm.rss,
    },
  };
}

const TRIALS: Record<Trial, readonly [(target: Target) => Promise<Outcome>, "tcp" | "udp"]> = {
  "hold-tls": [hold, "tcp"],
  "hold-dtls": [hold, "udp"],
  stalled: [stalled, "tcp"],
  resets: [resets, "tcp"],
};

/** The name of a trial. */
export type Trial = "hold-tls" | "hold-dtls" | "stalled" | "resets";

/** Every trial. */
export const trials = Object.keys(TRIALS) as Trial[];

/** Runs a trial against a new server on `runtime`. */
export async function runTrial(
  name: Trial,
  runtime: "bun" | "deno",
  scale: number,
): Promise<Outcome> {
  const [trial, transport] = TRIALS[name];
  const server = startRemote<Methods>(runtime, "../soak/server.ts");
  try {
    const port = await server.call("start", transport, credentials);
    const trust =
      transport === "tcp"
        ? { ca: credentials.cert }
        : { psk: { identity: "device", key: PSK }, connectionId: true };
    return await trial({ server, scale, to: { hostname, port, transport, ...trust } });
  } finally {
    await server.stop();
  }
}
