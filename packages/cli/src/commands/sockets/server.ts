// The server that `tinsel serve` runs, in its own process or in each worker.

import { messageOf } from "@tinsel/core";
import type { Address, Connection, Handler, ListenOptions, Service } from "@tinsel/net";
import type { ClientAuth } from "@tinsel/ssl";
import { keyPathFor } from "../../key-files.ts";
import { describe } from "./describe.ts";
import { type FleetFlags, fleetOf } from "./fleet.ts";
import { folderHandler } from "./folder.ts";
import type { Library } from "./library.ts";
import { errorEntry, eventEntry, type Log } from "./log.ts";
import {
  Durations,
  fleetSamples,
  listenerSamples,
  processSamples,
  type Watched,
} from "./metrics.ts";
import { type SharedFlags, sharedOptions } from "./options.ts";
import { readPsks } from "./psks.ts";
import { echo, forwardTcp, forwardUdp } from "./relay.ts";

/** The flags of `serve`, and its argument. */
export interface ServeFlags extends SharedFlags, FleetFlags {
  readonly folder?: string;
  readonly host: string;
  readonly port?: number;
  readonly echo?: boolean;
  readonly forward?: Address;
  readonly clientAuth?: ClientAuth;
  readonly earlyData?: boolean;
  readonly maxConnections?: number;
  readonly maxPendingHandshakes?: number;
  readonly drain: number;
  readonly quiet?: boolean;
  readonly metrics?: Address;
  readonly workers?: number;
}

/** Where a server listens, and with what. */
export interface Listening extends Address {
  readonly engine: string;
  /** The fleet's id. */
  readonly fleet?: string;
}

/** One server, or all the workers together. */
export interface Running extends Watched {
  readonly listening: Listening;
  readonly closed: Promise<void>;
  /** Reads the credentials again. */
  reload(): void;
  /** Drains for this many milliseconds. A second call can only shorten that. */
  stop(drain: number): void;
}

function pskFinder(flags: ServeFlags): ListenOptions["psk"] {
  const psks = readPsks(flags);
  return psks.size > 0 ? (identity) => psks.get(identity) : undefined;
}

function listenOptions(flags: ServeFlags, log: Log, durations: Durations): ListenOptions {
  return {
    ...sharedOptions(flags),
    psk: pskFinder(flags),
    clientAuth: flags.clientAuth ?? (flags.ca === undefined ? "none" : "required"),
    hostname: flags.host,
    port: flags.port ?? (flags.dtls ? 5684 : 8443),
    maxConnections: flags.maxConnections,
    maxPendingHandshakes: flags.maxPendingHandshakes,
    onError: (error, peer) => log(errorEntry(error, peer)),
    onEvent(event) {
      if (event.type === "open") durations.add(event.handshakeTime / 1000);
      const entry = eventEntry(event, flags.quiet);
      if (entry) log(entry);
    },
  };
}

const greet: Handler = (_, connection) =>
  new Response(`Hello from Tinsel: ${describe(connection.toJSON())}\n`, {
    headers: { "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" },
  });

async function relay(connection: Connection, flags: ServeFlags, log: Log): Promise<void> {
  const failed = (error: unknown): void => log(errorEntry(error, connection.remoteAddress));
  try {
    if (!flags.forward) await echo(connection);
    else if (flags.dtls) await forwardUdp(connection, flags.forward, failed);
    else await forwardTcp(connection, flags.forward);
  } catch (error) {
    if (flags.dtls) await connection.close();
    else connection.destroy(error);
    // A connection that ended in good order has only cut our own work short.
    if (flags.dtls || (await connection.closed)) failed(error);
  }
}

async function startService(
  { net }: Library,
  flags: ServeFlags,
  options: ListenOptions,
  log: Log,
): Promise<Service> {
  if (!flags.echo && !flags.forward) {
    const { folder, cert, key, passwordFile, pskFile, ecjpakeFile, keyLog } = flags;
    const keys = key === undefined && cert !== undefined ? [cert, keyPathFor(cert)] : [key];
    const files = [...keys, passwordFile, pskFile, ecjpakeFile, keyLog, flags.fleetSecretFile];
    const secrets = files.flatMap((path) => path ?? []);
    const fetch = folder === undefined ? greet : folderHandler(folder, secrets);
    return net.serve({ ...options, fetch });
  }
  const listener = await net.listen(options);
  void (async () => {
    for await (const connection of listener) void relay(connection, flags, log);
  })();
  return listener;
}

/** Starts listening. `more` is what a worker adds to the options. */
export async function startServer(
  library: Library,
  flags: ServeFlags,
  log: Log,
  more?: ListenOptions,
): Promise<Running> {
  const durations = new Durations();
  const own = { ...listenOptions(flags, log, durations), ...more };
  const fleet = await fleetOf(flags, log);
  const earlyData = flags.earlyData && { replayGuard: fleet?.replayGuard };
  const options = { ...own, ...fleet?.options, earlyData };
  const service = await startService(library, flags, options, log).catch(async (error) => {
    await fleet?.close();
    throw error;
  });
  const { hostname, port } = service;
  let ready = true;
  return {
    listening: { hostname, port, engine: library.core.currentEngine(), fleet: fleet?.id },
    closed: service.closed.finally(() => fleet?.close()),
    get ready() {
      return ready;
    },
    samples: async () => [
      ...listenerSamples(service.stats()),
      ...durations.samples(),
      ...(fleet ? fleetSamples(fleet.stats()) : []),
      ...processSamples(),
    ],
    reload() {
      try {
        const { cert, key, password, ca, crl, ecjpake } = sharedOptions(flags);
        service.update({ cert, key, password, ca, crl, ecjpake, psk: pskFinder(flags) });
        log({ event: "reload", words: "Read the credentials again." });
      } catch (error) {
        log(errorEntry(`The old credentials stay. ${messageOf(error)}`));
      }
    },
    stop(drain) {
      ready = false;
      void service.close({ drain });
    },
  };
}
