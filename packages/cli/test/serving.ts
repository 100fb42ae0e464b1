import { expect, vi } from "vitest";
import { background } from "../../net/test/support.ts";
import { tinselCommand } from "./tinsel.ts";

/** `tinsel serve` until the test ends, with the fields of its `listening` line. */
export async function serving(context, args, command = tinselCommand()) {
  const server = background(context, [...command, "serve", "--port", 0, "--json", ...args]);
  const events = (name) =>
    (server.output.match(/^{.*}$(?=\n)/gm) ?? [])
      .map((line) => JSON.parse(line))
      .filter(({ event }) => event === name);
  // With workers, several runtimes compile the sources one after another.
  const started = () => expect(events("listening"), server.output).toHaveLength(1);
  await vi.waitFor(started, { timeout: 120_000 });
  return Object.assign(server, events("listening")[0], { events });
}

/** A page of a server's metrics port. */
export const metricsPage = ({ metrics }, path) =>
  fetch(`http://${metrics.hostname}:${metrics.port}${path}`);

/** Each sample's value, by its name with its labels. */
export async function scrape(server) {
  const page = await (await metricsPage(server, "/metrics")).text();
  const samples = [...page.matchAll(/^([^#\s]+) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, name, value]) => [name, Number(value)]));
}
