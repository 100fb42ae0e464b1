import { type Comparison, runtime } from "../index.ts";
import {
  AGES,
  type Age,
  handshakes,
  kilobytesEach,
  type Method,
  perCpuSecond,
  serverEntrant,
} from "../tls/entrants.ts";

const SESSIONS = 50_000;

function pskHandshakes(age: Age): Comparison {
  const builtIn = runtime === "bun" ? "Bun.serve" : "Deno.serve";
  const devices = perCpuSecond(async ({ load, port }) => {
    await load.call("devices", port, age.batch, false);
    return age.batch;
  }, age.warmUps);
  return {
    name: `PSK handshake with its cookie, ${age.label}, beside a TLS handshake, by server CPU`,
    entrants: [
      serverEntrant("ffi", "tinsel dtls read", devices, "ffi"),
      serverEntrant("wasm", "tinsel dtls read", devices, "wasm"),
      serverEntrant(builtIn, builtIn, handshakes(age)),
    ],
    targets: [{ ours: "best", peer: builtIn, atLeast: 1, runtime: "bun" }],
  };
}

const held = (kind: "live" | "resident"): Method =>
  kilobytesEach(
    SESSIONS,
    kind,
    ({ load, port }) => load.call("devices", port, 3000, false),
    ({ load, port }, count) => load.call("devices", port, count, true),
  );

export default function suite(): Comparison[] {
  return [
    ...AGES.map(pskHandshakes),
    {
      name: "memory of each of 50,000 PSK sessions",
      unit: "KB",
      lowerIsBetter: true,
      entrants: [
        serverEntrant("streams, resident", "tinsel dtls streams", held("resident"), "ffi"),
        serverEntrant("read, resident", "tinsel dtls read", held("resident"), "ffi"),
        serverEntrant("read, heap", "tinsel dtls read", held("live"), "ffi"),
      ],
      targets: [
        { ours: "streams, resident", atMost: 8 },
        { ours: "read, resident", atMost: 8 },
      ],
    },
  ];
}
