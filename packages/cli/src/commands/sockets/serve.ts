import { messageOf } from "@tinsel/core";
import type {
  Address,
  Connection,
  Handler,
  ListenerEvent,
  ListenOptions,
  Service,
} from "@tinsel/net";
import type { ClientAuth } from "@tinsel/ssl";
import { type Command, Option } from "commander";
import { integer } from "../../arguments.ts";
import { note, print, UsageError } from "../../output.ts";
import { describe, shellWord } from "./describe.ts";
import { folderHandler } from "./folder.ts";
import { type Library, loadLibrary } from "./library.ts";
import {
  address,
  addSharedOptions,
  readPsks,
  type SharedFlags,
  sharedOptions,
  showAddress,
} from "./options.ts";
import { echo, forwardTcp, forwardUdp } from "./relay.ts";

interface Flags extends SharedFlags {
  readonly host: string;
  readonly port?: number;
  readonly echo?: boolean;
  readonly forward?: Address;
  readonly clientAuth?: ClientAuth;
  readonly maxConnections?: number;
  readonly drain: number;
  readonly quiet?: boolean;
}

/** Writes one line for an event: JSON to stdout, or else words to stderr. */
function log({ json }: Flags, event: string, fields: object, words: string): void {
  if (json) print(JSON.stringify({ time: new Date().toISOString(), event, ...fields }));
  else note(words);
}

function logError(flags: Flags, error: unknown, remoteAddress?: Address): void {
  const fields = {
    remoteAddress,
    code: (error as { code?: string }).code,
    message: messageOf(error),
  };
  const peer = remoteAddress ? `${showAddress(remoteAddress)}: ` : "";
  log(flags, "error", fields, peer + fields.message);
}

function logEvent(flags: Flags, event: ListenerEvent): void {
  if (event.type === "refuse") {
    logError(flags, "Turned away, as the server is full or stopping.", event.remoteAddress);
  } else if (event.type === "open" && !flags.quiet) {
    const terms = event.connection.toJSON();
    log(flags, "open", terms, `${showAddress(event.connection.remoteAddress)}: ${describe(terms)}`);
  }
}

function listenOptions(flags: Flags): ListenOptions {
  const psks = readPsks(flags);
  return {
    ...sharedOptions(flags),
    psk: psks.size > 0 ? (identity) => psks.get(identity) : undefined,
    clientAuth: flags.clientAuth ?? (flags.ca === undefined ? "none" : "required"),
    hostname: flags.host,
    port: flags.port ?? (flags.dtls ? 5684 : 8443),
    maxConnections: flags.maxConnections,
    onError: (error, peer) => logError(flags, error, peer),
    onEvent: (event) => logEvent(flags, event),
  };
}

const greet: Handler = (_, connection) =>
  new Response(`Hello from Tinsel: ${describe(connection.toJSON())}\n`, {
    headers: { "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" },
  });

async function relay(connection: Connection, flags: Flags): Promise<void> {
  const failed = (error: unknown): void => logError(flags, error, connection.remoteAddress);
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

async function start({ net }: Library, folder: string | undefined, flags: Flags): Promise<Service> {
  const options = listenOptions(flags);
  if (!flags.echo && !flags.forward) {
    const { cert, key = cert, passwordFile, pskFile, ecjpakeFile, keyLog } = flags;
    const secrets = [key, passwordFile, pskFile, ecjpakeFile, keyLog].flatMap((path) => path ?? []);
    const fetch = folder === undefined ? greet : folderHandler(folder, secrets);
    return net.serve({ ...options, fetch });
  }
  const listener = await net.listen(options);
  void (async () => {
    for await (const connection of listener) void relay(connection, flags);
  })();
  return listener;
}

/** SIGHUP reads the credentials again. SIGINT and SIGTERM drain, and a second one does not. */
async function obeySignals(service: Service, flags: Flags): Promise<void> {
  let drain = flags.drain * 1000;
  const stop = (): void => {
    void service.close({ drain });
    drain = 0;
  };
  const reload = (): void => {
    try {
      const { cert, key, password, ca, crl, psk, ecjpake } = listenOptions(flags);
      service.update({ cert, key, password, ca, crl, psk, ecjpake });
      log(flags, "reload", {}, "Read the credentials again.");
    } catch (error) {
      logError(flags, `The old credentials stay. ${messageOf(error)}`);
    }
  };
  process.on("SIGINT", stop).on("SIGTERM", stop).on("SIGHUP", reload);
  await service.closed;
  process.off("SIGINT", stop).off("SIGTERM", stop).off("SIGHUP", reload);
}

/** For a server that was given none: flags for it, and arguments for its client. */
async function makeCredentials({ report }: Library, flags: Flags) {
  if (flags.cert ?? flags.psk ?? flags.pskFile ?? flags.ecjpakeFile) return undefined;
  const { pairForDevelopment, toArguments } = await import("./development.ts");
  const { server, client } = pairForDevelopment(report, flags, flags.host);
  return { server, client: toArguments(client) };
}

async function run(folder: string | undefined, given: Flags): Promise<void> {
  const modes = [folder !== undefined, given.echo, given.forward].filter(Boolean).length;
  if (modes > 1) throw new UsageError("Give only one of a folder, --echo and --forward.");
  if (given.dtls && folder !== undefined) throw new UsageError("--dtls cannot serve a folder.");
  const library = await loadLibrary(given, "listen");
  const made = await makeCredentials(library, given);
  const flags = { ...given, ...made?.server, echo: given.echo || (given.dtls && !given.forward) };
  const service = await start(library, folder, flags);
  const running = obeySignals(service, flags);

  const { hostname, port } = service;
  const where = showAddress(service);
  const scheme = flags.dtls ? "dtls" : flags.echo || flags.forward ? "tls" : "https";
  const engine = library.core.currentEngine();
  const clientArguments = made?.client;
  const fields = { event: "listening", hostname, port, scheme, engine, clientArguments };
  print(
    flags.json ? JSON.stringify(fields) : `Listening on ${scheme}://${where} (${engine} engine)`,
  );
  if (made && !flags.json) {
    const command = ["tinsel", "connect", where, ...made.client].map(shellWord).join(" ");
    note(`No credentials were given, so it has made some for this run. To connect:\n  ${command}`);
  }
  await running;
}

/** `tinsel serve`. */
export default function define(command: Command): void {
  command
    .description(
      "Serve a folder over HTTPS, echo, or stand in front of a plain TCP or UDP service. With none " +
        "of these it answers with what was negotiated, or with --dtls echoes. Without credentials " +
        "it makes some for this run. SIGHUP reads their files again, and SIGTERM drains and stops.",
    )
    .argument("[folder]", "the files to serve, all but dot files and the server's own secrets")
    .option("--echo", "send back whatever comes")
    .option(
      "--forward <host:port>",
      "pass the plain data on: by TCP, or with --dtls by UDP",
      address,
    )
    .option("--host <address>", "where to listen; 0.0.0.0 or :: for everywhere", "127.0.0.1")
    .option("-p, --port <port>", "0 for any (default: 8443; 5684 with --dtls)", integer(0, 65535))
    .addOption(
      new Option(
        "--client-auth <mode>",
        "ask for a certificate (default: required with --ca)",
      ).choices(["none", "optional", "required"]),
    )
    .option("--max-connections <count>", "(default: 100000)", integer(1, 2 ** 24))
    .option(
      "--drain <seconds>",
      "how long to wait for connections on stopping",
      integer(0, 86_400),
      5,
    )
    .option("-q, --quiet", "log only failures")
    .option("--json", "print the address, and then each event, as a line of JSON");
  addSharedOptions(command)
    .addHelpText(
      "after",
      `
Examples:
  tinsel serve public --cert chain.pem --key key.pem --host :: --port 443
  tinsel serve --forward localhost:1883 --port 8883 --psk-file devices.psk
  tinsel serve --dtls --cid --forward localhost:5683 --psk-file devices.psk
  tinsel serve --echo --config mbedtls_config.h`,
    )
    .action(run);
}
