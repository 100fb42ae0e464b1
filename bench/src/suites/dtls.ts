import { type Comparison, runtime } from "../index.ts";
import {
  handshakes,
  kilobytesEach,
  type Method,
  perCpuSecond,
  serverEntrant,
} from "../tls/entrants.ts";

const SESSIONS = 50_000;

const pskHandshakes = perCpuSecond(async ({ load, port }) => {
  await load.call("devices", port, 1000, false);
  return 1000;
}, 8);

const held = (kind: "live" | "resident"): Method =>
  kilobytesEach(
    SESSIONS,
    kind,
    ({ load, port }) => load.call("devices", port, 3000, false),
    ({ load, port }, count) => load.call("devices", port, count, true),
  );

export default function suite(): Comparison[] {
  const builtIn = runtime === "bun" ? "Bun.serve" : "Deno.serve";
  return [
    {
      name: "PSK handshake with its cookie, beside a TLS handshake, by server CPU",
      entrants: [
        serverEntrant("ffi", "tinsel dtls read", pskHandshakes, "ffi"),
        serverEntrant("wasm", "tinsel dtls read", pskHandshakes, "wasm"),
        serverEntrant(builtIn, builtIn, handshakes),
      ],
      targets: [{ ours: "best", peer: builtIn, atLeast: 1, runtime: "bun" }],
    },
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
