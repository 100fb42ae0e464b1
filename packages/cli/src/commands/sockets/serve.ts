import { dirname } from "node:path";
import process from "node:process";
import type { Address } from "@tinsel/net";
import { type Command, Option } from "commander";
import { integer } from "../../arguments.ts";
import { note, print, UsageError } from "../../output.ts";
import { shellWord } from "./describe.ts";
import { type Library, loadLibrary } from "./library.ts";
import { createLog, type Log } from "./log.ts";
import { serveMetrics } from "./metrics.ts";
import { address, addSharedOptions, showAddress } from "./options.ts";
import { type Running, type ServeFlags, startServer } from "./server.ts";

/** SIGHUP reads the credentials again. SIGINT and SIGTERM drain, and a second one does not. */
async function obeySignals(server: Running, flags: ServeFlags, log: Log): Promise<void> {
  let drain = flags.drain * 1000;
  const stop = (): void => {
    log({ event: "stopping", fields: { drain } });
    server.stop(drain);
    drain = 0;
  };
  const reload = (): void => server.reload();
  process.on("SIGINT", stop).on("SIGTERM", stop).on("SIGHUP", reload);
  await server.closed;
  process.off("SIGINT", stop).off("SIGTERM", stop).off("SIGHUP", reload);
}

/** For a server that was given none: flags for it, and arguments for its client. */
async function makeCredentials({ report }: Library, flags: ServeFlags) {
  if (flags.cert ?? flags.key ?? flags.psk ?? flags.pskFile ?? flags.ecjpakeFile) return undefined;
  const { pairForDevelopment, toArguments } = await import("./development.ts");
  const { server, client } = pairForDevelopment(report, flags, flags.host);
  return { server, client: toArguments(client) };
}

function checkUsage(flags: ServeFlags): void {
  const { folder, dtls, redis, workers = 1 } = flags;
  const { cert, key, passwordFile, ca, crl, pskFile, ecjpakeFile, fleetSecretFile, redisCa } =
    flags;
  const files = [
    cert,
    key,
    passwordFile,
    ca,
    crl,
    pskFile,
    ecjpakeFile,
    fleetSecretFile,
    redisCa,
  ].flat();
  const modes = [folder !== undefined, flags.echo, flags.forward].filter(Boolean).length;
  const refuse = (wrong: unknown, message: string): void => {
    if (wrong) throw new UsageError(message);
  };
  refuse(modes > 1, "Give only one of a folder, --echo and --forward.");
  refuse(dtls && folder !== undefined, "--dtls cannot serve a folder.");
  refuse(flags.earlyData && (dtls || flags.tls === "1.2"), "--early-data needs TLS 1.3.");
  refuse(
    (redis === undefined) !== (fleetSecretFile === undefined),
    "A fleet needs both --redis (or TINSEL_REDIS_URL) and --fleet-secret-file.",
  );
  refuse(
    redis === undefined && (redisCa ?? flags.redisTimeout ?? flags.sessionLifetime),
    "--redis-ca, --redis-timeout and --session-lifetime need --redis.",
  );
  if (workers === 1) return;
  refuse(process.platform !== "linux", "--workers needs Linux, which spreads peers among them.");
  refuse(files.includes("-"), "With --workers, credentials cannot come from stdin.");
  refuse(
    flags.cid,
    "--cid cannot have --workers: a device that moves would reach a worker that does not know it.",
  );
  refuse(
    dtls && "Deno" in globalThis,
    "Deno cannot share a UDP port. Run --dtls --workers on Bun.",
  );
}

async function start(library: Library, flags: ServeFlags, log: Log): Promise<Running> {
  if ((flags.workers ?? 1) === 1) return startServer(library, flags, log);
  const { startWorkers } = await import("./workers.ts");
  const { report, path } = library;
  // The workers load what has been built here.
  const { config, set, unset, define, include, ...rest } = flags;
  const ownTickets = !flags.redis && (!report || "MBEDTLS_SSL_TICKET_C" in report.options);
  return startWorkers({ ...rest, build: path && dirname(path) }, ownTickets, log);
}

function announce(flags: ServeFlags, server: Running, metrics?: Address, client?: string[]): void {
  const { listening } = server;
  const where = showAddress(listening);
  const scheme = flags.dtls ? "dtls" : flags.echo || flags.forward ? "tls" : "https";
  if (flags.json) {
    const fields = { ...listening, scheme, metrics, clientArguments: client };
    print(JSON.stringify({ time: new Date().toISOString(), event: "listening", ...fields }));
    return;
  }
  print(`Listening on ${scheme}://${where} (${listening.engine} engine)`);
  if (listening.fleet) note(`A node of fleet ${listening.fleet}.`);
  if (metrics) note(`Metrics are at http://${showAddress(metrics)}/metrics`);
  if (client) {
    const command = ["tinsel", "connect", where, ...client].map(shellWord).join(" ");
    note(`No credentials were given, so it has made some for this run. To connect:\n  ${command}`);
  }
}

async function run(folder: string | undefined, given: ServeFlags & { worker?: boolean }) {
  if (given.worker) return (await import("./worker.ts")).runWorker();
  checkUsage({ ...given, folder });
  const library = await loadLibrary(given, "listen");
  const made = await makeCredentials(library, given);
  const echo = given.echo || (given.dtls && !given.forward);
  const flags = { ...given, ...made?.server, folder, echo };
  const log = createLog(flags.json);
  const server = await start(library, flags, log);
  const running = obeySignals(server, flags, log);
  try {
    const metrics = flags.metrics && (await serveMetrics(flags.metrics, server));
    announce(flags, server, metrics?.address, made?.client);
    await running.finally(() => metrics?.close());
  } catch (error) {
    server.stop(0);
    throw error;
  }
}

/** `PORT` on the loopback address, or `HOST:PORT`. */
function metricsAddress(text: string): Address {
  return /^\d+$/.test(text)
    ? { hostname: "127.0.0.1", port: integer(0, 65535)(text) }
    : address(text);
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
    .option("--early-data", "accept TLS 1.3 early data, and pass it on after the handshake")
    .optionsGroup("Running it:")
    .option("--workers <count>", "serve from this many processes (Linux)", integer(1, 256))
    .addOption(new Option("--worker").hideHelp())
    .option("--max-connections <count>", "for each worker (default: 100000)", integer(1, 2 ** 24))
    .option("--max-pending-handshakes <count>", "likewise (default: 4096)", integer(1, 2 ** 24))
    .option(
      "--drain <seconds>",
      "how long to wait for connections on stopping",
      integer(0, 86_400),
      5,
    )
    .option("-q, --quiet", "log only failures")
    .option("--json", "print the address, and then each event, as a line of JSON")
    .option(
      "--metrics <[host:]port>",
      "offer /metrics for Prometheus, and /ready, in plain HTTP (default host: 127.0.0.1)",
      metricsAddress,
    )
    .optionsGroup("A fleet:")
    .addOption(
      new Option("--redis <url>", "share sessions; other users can see arguments").env(
        "TINSEL_REDIS_URL",
      ),
    )
    .option("--fleet-secret-file <file>", "holds 64 hex digits, the same on every node")
    .option("--redis-ca <file>", "the roots that a rediss:// server's certificate must lead to")
    .option("--redis-timeout <ms>", "the most a handshake waits (default: 250)", integer(1, 10_000))
    .option("--session-lifetime <seconds>", "(default: 86400)", integer(1, 604_800));
  addSharedOptions(command)
    .addHelpText(
      "after",
      `
Examples:
  tinsel serve public --cert chain.pem --key key.pem --host :: --port 443
  tinsel serve --forward localhost:1883 --port 8883 --psk-file devices.psk
  tinsel serve --dtls --cid --forward localhost:5683 --psk-file devices.psk
  tinsel serve --forward localhost:1883 --cert chain.pem --workers 4 --metrics 9464 --json
  tinsel serve --echo --config mbedtls_config.h`,
    )
    .action(run);
}
