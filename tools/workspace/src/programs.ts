// Running other programs beside a test.
import {
  type ChildProcessWithoutNullStreams,
  type SpawnOptionsWithoutStdio,
  spawn,
} from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, type TestContext, vi } from "vitest";

const LOOPBACK = "127.0.0.1";
const PORTS = 6000;
// Below the range from which the system gives ports to clients, and apart for the two runtimes, so
// that nothing takes a port between our choosing it and a program binding it.
const FIRST_PORT = "Deno" in globalThis ? 26000 : 20000;
let nextPort = process.pid * 97;

async function isFree(port: number): Promise<boolean> {
  const sockets = [
    createServer().listen(port, LOOPBACK),
    createSocket("udp4").bind(port, LOOPBACK),
  ];
  const bound = await Promise.allSettled(sockets.map((socket) => once(socket, "listening")));
  await Promise.all(
    sockets.map((socket) => new Promise((resolve) => socket.close(() => resolve(port)))),
  );
  return bound.every(({ status }) => status === "fulfilled");
}

/** A loopback port that is free for TCP and UDP, for a program that cannot choose its own. */
export async function freePort(): Promise<number> {
  for (let tries = 0; tries < 100; tries++) {
    const port = FIRST_PORT + (nextPort++ % PORTS);
    if (await isFree(port)) return port;
  }
  throw new Error("No port is free.");
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  /** Both streams, so far. */
  output: string;
  readonly status: Promise<number | null>;
  /** Waits for the output to match. */
  shows(pattern: RegExp): Promise<RegExpMatchArray | null>;
  signal(name: NodeJS.Signals): void;
}

/** Starts a program that is killed when the test ends. */
export function background(
  context: TestContext,
  [program, ...args]: readonly [string, ...(string | number)[]],
  options: SpawnOptionsWithoutStdio = {},
): Running {
  const child = spawn(program, args.map(String), options);
  const running: Running = {
    child,
    output: "",
    status: once(child, "close").then(([status]) => status),
    async shows(pattern) {
      await vi.waitFor(() => expect(running.output).toMatch(pattern), {
        timeout: 20_000,
        interval: 5,
      });
      return running.output.match(pattern);
    },
    // Deno's child.kill() works only once, and hides the status with which the child exits.
    signal: (name) => void process.kill(child.pid as number, name),
  };
  child.stdin.on("error", () => undefined);
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      running.output += chunk;
    });
  }
  context.onTestFinished(async () => {
    child.kill("SIGKILL");
    await running.status;
  });
  return running;
}
