// One process of `serve --workers`.
import process from "node:process";
import { fromHex, messageOf } from "@tinsel/core";
import { createTickets } from "@tinsel/ssl";
import { UsageError } from "../../output.ts";
import { loadLibrary } from "./library.ts";
import { dropping } from "./log.ts";
import { type News, type Order, receive, send } from "./messages.ts";
import { type Running, startServer } from "./server.ts";

const tell = (news: News): void => send(process.stdout, news);

/** Serves as stdin orders. It drains and stops when stdin ends, so that it is never left behind. */
export async function runWorker(): Promise<void> {
  const log = dropping(process.stdout, (entry) => tell({ type: "log", entry }));
  const tickets = createTickets({ keys: [] });
  let server: Running | undefined;
  let drain = 0;
  const leave = (): void => void process.stdout.write("", () => process.exit());
  const stop = (): void => (server ? server.stop(drain) : leave());

  async function start({ flags, keys }: Order & { type: "start" }): Promise<void> {
    drain = flags.drain * 1000;
    const library = await loadLibrary(flags, "listen");
    if (keys) tickets.setKeys(keys.map(fromHex));
    server = await startServer(library, flags, log, { reusePort: true, tickets: keys && tickets });
    tell({ type: "listening", listening: server.listening });
    void server.closed.finally(leave);
  }

  function failed(error: unknown): void {
    tell({ type: "failed", message: messageOf(error), usage: error instanceof UsageError });
    leave();
  }

  // A terminal or a service manager signals every process, and the first one passes SIGHUP on.
  process.on("SIGINT", stop).on("SIGTERM", stop);
  process.on("SIGHUP", () => undefined);
  // With the first process gone nobody reads the log, which is no reason to cut the drain short.
  process.stdout.removeAllListeners("error").on("error", () => undefined);
  await receive<Order>(process.stdin, async (order) => {
    if (order.type === "start") await start(order).catch(failed);
    else if (order.type === "keys") tickets.setKeys(order.keys.map(fromHex));
    else if (order.type === "reload") server?.reload();
    else if (order.type === "stop") server?.stop(order.drain);
    else tell({ type: "samples", samples: (await server?.samples()) ?? [] });
  });
  stop();
}
