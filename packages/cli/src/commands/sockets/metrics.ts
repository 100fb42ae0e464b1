// `serve --metrics`: counters in Prometheus's text format, version 0.0.4.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import process from "node:process";
import { fail, messageOf } from "@tinsel/core";
import type { Address, Stats } from "@tinsel/net";
import type { FleetStats } from "@tinsel/ssl-redis";
import { droppedEntries } from "./log.ts";
import { showAddress } from "./options.ts";

type Labels = Readonly<Record<string, string>>;

/** One line of the page. */
export interface Sample {
  readonly family: keyof typeof FAMILIES;
  /** For the parts of a histogram. */
  readonly suffix?: string;
  readonly labels?: Labels;
  readonly value: number;
}

/** A name that ends in `_total` is a counter. */
const FAMILIES = {
  tinsel_open_connections: "Connections whose handshake has finished.",
  tinsel_pending_handshakes: "Handshakes under way.",
  tinsel_handshakes_total: "Handshakes by outcome.",
  tinsel_handshake_versions_total: "Completed handshakes by version.",
  tinsel_handshake_suites_total: "Completed handshakes by suite.",
  tinsel_handshake_failures_total: "Failed handshakes by error code.",
  tinsel_handshake_duration_seconds: "How long completed handshakes took.",
  tinsel_received_bytes_total: "Application data received.",
  tinsel_sent_bytes_total: "Application data sent.",
  tinsel_dropped_messages_total: "DTLS messages that came faster than they were read.",
  tinsel_dropped_log_entries_total: "Log entries that came faster than they were read.",
  tinsel_redis_up: "1 while Redis is connected and answers in time.",
  tinsel_redis_commands_total: "Redis commands that were wanted, sent or not.",
  tinsel_redis_failures_total: "Redis commands that got no good answer in time.",
  tinsel_workers: "Workers that answered this scrape.",
  tinsel_worker_restarts_total: "Workers that were replaced.",
  process_cpu_seconds_total: "User and system CPU time.",
  process_resident_memory_bytes: "Resident memory.",
} as const;

const HISTOGRAM = "tinsel_handshake_duration_seconds";
const BOUNDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, Infinity];
const MAX_SCRAPERS = 32;
const SCRAPE_TIMEOUT = 10_000;

/** A histogram of the times that handshakes take. */
export class Durations {
  readonly #counts = BOUNDS.map(() => 0);
  #sum = 0;

  add(seconds: number): void {
    this.#counts[BOUNDS.findIndex((bound) => seconds <= bound)]++;
    this.#sum += seconds;
  }

  samples(): Sample[] {
    let total = 0;
    const buckets = BOUNDS.map((bound, i): Sample => {
      total += this.#counts[i];
      const labels = { le: bound === Infinity ? "+Inf" : String(bound) };
      return { family: HISTOGRAM, suffix: "_bucket", labels, value: total };
    });
    return [
      ...buckets,
      { family: HISTOGRAM, suffix: "_sum", value: this.#sum },
      { family: HISTOGRAM, suffix: "_count", value: total },
    ];
  }
}

function by(family: Sample["family"], label: string, tally: Record<string, number>): Sample[] {
  return Object.entries(tally).map(([key, value]) => ({ family, labels: { [label]: key }, value }));
}

/** A listener's counters. No label holds anything that a peer can choose freely. */
export function listenerSamples(stats: Stats): Sample[] {
  const { completed, ...outcomes } = stats.handshakes;
  return [
    { family: "tinsel_open_connections", value: stats.open },
    { family: "tinsel_pending_handshakes", value: stats.pending },
    ...by("tinsel_handshakes_total", "outcome", {
      full: completed - outcomes.resumed,
      ...outcomes,
    }),
    ...by("tinsel_handshake_versions_total", "version", stats.versions),
    ...by("tinsel_handshake_suites_total", "suite", stats.ciphersuites),
    ...by("tinsel_handshake_failures_total", "code", stats.failures),
    { family: "tinsel_received_bytes_total", value: stats.bytesReceived },
    { family: "tinsel_sent_bytes_total", value: stats.bytesSent },
    { family: "tinsel_dropped_messages_total", value: stats.droppedMessages },
  ];
}

/** A node's view of Redis. */
export function fleetSamples({ up, commands, failures }: FleetStats): Sample[] {
  return [
    { family: "tinsel_redis_up", value: Number(up) },
    { family: "tinsel_redis_commands_total", value: commands },
    { family: "tinsel_redis_failures_total", value: failures },
  ];
}

/** What this process has used. */
export function processSamples(): Sample[] {
  const { user, system } = process.cpuUsage();
  return [
    { family: "tinsel_dropped_log_entries_total", value: droppedEntries() },
    { family: "process_cpu_seconds_total", value: (user + system) / 1e6 },
    { family: "process_resident_memory_bytes", value: process.memoryUsage().rss },
  ];
}

function lineOf({ family, suffix = "", labels = {}, value }: Sample): string {
  const quoted = (text: string): string => text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
  const pairs = Object.entries(labels).map(([name, text]) => `${name}="${quoted(text)}"`);
  return `${family}${suffix}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${value}\n`;
}

/** The page, on which the samples of a family stand together. */
export function formatMetrics(samples: readonly Sample[]): string {
  const families = Object.entries(FAMILIES).map(([name, help]) => {
    const lines = samples.filter(({ family }) => family === name).map(lineOf);
    const type = name === HISTOGRAM ? "histogram" : name.endsWith("_total") ? "counter" : "gauge";
    return lines.length > 0
      ? `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join("")}`
      : "";
  });
  return families.join("");
}

/** What the metrics port reports on. */
export interface Watched {
  samples(): Promise<readonly Sample[]>;
  /** Whether new peers are taken. */
  readonly ready: boolean;
}

/** Answers `/metrics` and `/ready` in plain HTTP. */
export async function serveMetrics(
  address: Address,
  watched: Watched,
): Promise<{ readonly address: Address; close(): void }> {
  const server = createServer(async (request, response) => {
    const answer = (status: number, text: string, version = ""): void => {
      const headers = {
        "content-type": `text/plain; ${version}charset=utf-8`,
        connection: "close",
      };
      response.writeHead(status, headers).end(text);
    };
    const path = request.url?.split("?")[0];
    if (path === "/metrics") answer(200, formatMetrics(await watched.samples()), "version=0.0.4; ");
    else if (path !== "/ready") answer(404, "There are /metrics and /ready.\n");
    else if (watched.ready) answer(200, "Ready.\n");
    else answer(503, "Not taking connections.\n");
  });
  server.maxConnections = MAX_SCRAPERS;
  server.setTimeout(SCRAPE_TIMEOUT);
  await once(server.listen(address.port, address.hostname), "listening").catch((error) => {
    const message = `Cannot offer metrics on ${showAddress(address)}: ${messageOf(error)}`;
    fail("MBEDTLS_ERR_NET_BIND_FAILED", message, error);
  });
  return {
    address: { ...address, port: (server.address() as AddressInfo).port },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
