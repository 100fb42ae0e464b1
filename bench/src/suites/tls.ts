import { execFile, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { type Comparison, runtime } from "../index.ts";
import { runtimePath } from "../runtimes.ts";
import {
  AGES,
  type Age,
  handshakes,
  kilobytesEach,
  type Method,
  perCpuSecond,
  serverEntrant,
} from "../tls/entrants.ts";
import { mbedtlsHandshakes } from "../tls/mbedtls.ts";

const BULK = 128 * 2 ** 20;
const IDLE_CONNECTIONS = 10_000;

const echo = perCpuSecond(async ({ load, port }) => {
  await load.call("echo", port, BULK);
  return BULK;
}, 3);

function requests(scheme: "http" | "https"): Method {
  const wrk = perCpuSecond(async ({ port }) => {
    const args = ["-t1", "-c16", "-d1s", `${scheme}://127.0.0.1:${port}/`];
    const { stdout } = await promisify(execFile)("wrk", args);
    if (/errors|Non-2xx/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
    return Number(/(\d+) requests in/.exec(stdout)?.[1]);
  }, 3);
  return async (rig) => (spawnSync("wrk").error ? "wrk is not installed" : wrk(rig));
}

const idle = (kind: "live" | "resident"): Method =>
  kilobytesEach(
    IDLE_CONNECTIONS,
    kind,
    ({ load, port }) => load.call("handshakes", port, 3000),
    ({ load, port }, count) => load.call("hold", port, count),
  );

/** Milliseconds by the wall clock from the start of a process to its end. */
function startUp(file: string): Method {
  const script = fileURLToPath(new URL(`../tls/${file}`, import.meta.url));
  const flags = runtime === "deno" ? ["run", "--allow-all", "--no-lock"] : [];
  return async ({ port, cert }) => {
    if (!existsSync(new URL("../../../packages/net/dist", import.meta.url))) return "not built";
    const args = [...flags, script, String(port), cert];
    const sample = async (): Promise<number> => {
      const start = performance.now();
      const { status, stderr } = spawnSync(runtimePath(runtime), args);
      if (status !== 0) throw new Error(String(stderr));
      return performance.now() - start;
    };
    await sample();
    return sample;
  };
}

const builtIn = runtime === "bun" ? "Bun.serve" : "Deno.serve";

function fullHandshakes(age: Age): Comparison {
  return {
    name: `TLS 1.3 handshake, X25519 and P-256, ${age.label}, by server CPU`,
    entrants: [
      serverEntrant("ffi", "tinsel serve", handshakes(age), "ffi"),
      serverEntrant("wasm", "tinsel serve", handshakes(age), "wasm"),
      serverEntrant(builtIn, builtIn, handshakes(age)),
      mbedtlsHandshakes,
    ],
    targets: [
      { ours: "best", peer: builtIn, atLeast: runtime === "bun" ? 0.85 : 1.2 },
      { ours: "wasm", peer: builtIn, atLeast: 0.55, runtime: "deno" },
      { ours: "wasm", peer: "mbedtls", atLeast: 2 },
    ],
  };
}

export default function suite(): Comparison[] {
  const sockets = runtime === "bun" ? "Bun.listen" : "Deno.listenTls";
  return [
    ...AGES.map(fullHandshakes),
    {
      name: "bulk echo, by server CPU",
      bytes: 1,
      entrants: [
        serverEntrant("ffi, streams", "tinsel streams", echo, "ffi"),
        serverEntrant("ffi, read/write", "tinsel read", echo, "ffi"),
        serverEntrant(sockets, sockets, echo),
      ],
      targets: [{ ours: "best", peer: sockets, atLeast: runtime === "bun" ? 0.6 : 1 }],
    },
    {
      name: "keep-alive HTTPS requests, by server CPU",
      entrants: [
        serverEntrant("ffi", "tinsel serve", requests("https"), "ffi"),
        serverEntrant("node:https", "node:https", requests("https")),
        ...(runtime === "bun"
          ? [serverEntrant("node:http on a Duplex, no TLS", "plain HTTP", requests("http"))]
          : []),
      ],
      targets: [{ ours: "best", peer: "node:https", atLeast: 0.8 }],
    },
    {
      name: "memory of each of 10,000 idle connections",
      unit: "KB",
      lowerIsBetter: true,
      entrants: [
        serverEntrant("streams, resident", "tinsel streams", idle("resident"), "ffi"),
        serverEntrant("streams, heap", "tinsel streams", idle("live"), "ffi"),
        serverEntrant("read, resident", "tinsel read", idle("resident"), "ffi"),
      ],
      targets: [
        { ours: "streams, resident", atMost: 16 },
        { ours: "read, resident", atMost: 16 },
      ],
    },
    {
      name: "start-up to a first handshake",
      unit: "ms",
      lowerIsBetter: true,
      entrants: [
        serverEntrant("tinsel", builtIn, startUp("first-handshake.mjs")),
        serverEntrant("empty script", builtIn, startUp("empty.mjs")),
      ],
      targets: [{ ours: "tinsel", peer: "empty script", atMost: 4, runtime: "deno" }],
    },
  ];
}
