import { forceEngine } from "@tinsel/core";
import { generateKey } from "@tinsel/pk";
import {
  type ClientOptions,
  createClient,
  createServer,
  type Server,
  type ServerOptions,
} from "@tinsel/ssl";
import { createCertificate } from "@tinsel/x509";
import { type Comparison, type Entrant, peer } from "../index.ts";

/** Runs one handshake in memory, and gives what the client sent and the session that it got. */
function record(
  options: ClientOptions,
  server: Server,
): { flights: Uint8Array[]; session?: Uint8Array } {
  const result: ReturnType<typeof record> = { flights: [] };
  const replies: Uint8Array[] = [];
  const accepted = server.accept({ transmit: (bytes) => replies.push(bytes) });
  const client = createClient(options).connect({
    transmit: (bytes) => {
      result.flights.push(bytes);
      accepted.receive(bytes);
    },
    session: (session) => Object.assign(result, { session }),
  });
  for (let reply = replies.shift(); reply; reply = replies.shift()) client.receive(reply);
  if (accepted.info?.resumed !== !!options.session) throw new Error("The handshake went wrong.");
  return result;
}

/**
 * The server's work alone, on the WASM engine. Its randomness is a constant, so that the recorded
 * flights of one client fit every handshake; all its arithmetic is in constant time and unchanged.
 */
function handshake(
  name: string,
  client: ClientOptions,
  more: ServerOptions,
  resumed = false,
): Entrant {
  return peer(name, async () => {
    forceEngine("wasm");
    const key = generateKey({ type: "ec", curve: "secp256r1" });
    const cert = createCertificate({ subject: "CN=localhost", signer: key });
    const time = Date.now();
    const random = (length: number): Uint8Array => new Uint8Array(length).fill(7);
    const server = createServer({ cert, key, random, now: () => time, ...more });
    const options = { ...client, verify: false, groups: ["x25519", "secp256r1"] };
    const full = record(options, server);
    const { flights } = resumed ? record({ ...options, session: full.session }, server) : full;
    return () => {
      forceEngine("wasm");
      const connection = server.accept({ transmit() {} });
      for (const flight of flights) connection.receive(flight);
      if (connection.state !== "open") throw new Error("The replayed handshake failed.");
      connection[Symbol.dispose]();
    };
  });
}

export default function suite(): Comparison[] {
  const psk = { identity: "device", key: new Uint8Array(16).fill(1) };
  const pskModes = ["psk"] as const;
  const [tls12, tls13] = [{ versions: ["1.2"] }, { versions: ["1.3"] }] as const;
  return [
    {
      name: "TLS 1.2 handshakes of a server on WASM, in memory",
      entrants: [handshake("full", tls12, {}), handshake("resumed", tls12, {}, true)],
      targets: [{ ours: "resumed", peer: "full", atLeast: 2 }],
    },
    {
      name: "TLS 1.3 handshakes of a server on WASM, in memory",
      entrants: [
        handshake("full", tls13, {}),
        handshake("ticket in psk mode", { ...tls13, pskModes }, { pskModes }, true),
        handshake(
          "external PSK in psk mode",
          { ...tls13, pskModes, psk },
          { pskModes, psk: () => psk.key },
        ),
      ],
      targets: [
        { ours: "ticket in psk mode", peer: "full", atLeast: 2 },
        { ours: "external PSK in psk mode", peer: "full", atLeast: 2 },
      ],
    },
  ];
}
