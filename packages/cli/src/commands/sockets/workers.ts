// `serve --workers`: processes that share a port, among which the kernel spreads the peers. This
// process takes no connection. It keeps them running, and joins their logs and counters.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { defaultRandom, TinselError, toHex } from "@tinsel/core";
import { UsageError } from "../../output.ts";
import { errorEntry, type Log } from "./log.ts";
import { type News, type Order, receive, send } from "./messages.ts";
import { processSamples, type Sample } from "./metrics.ts";
import { ownCommand } from "./runtimes.ts";
import type { Listening, Running, ServeFlags } from "./server.ts";

const RESTART_DELAY = 1000;
const SAMPLES_TIMEOUT = 2000;
/** Beyond the drain: enough to hand over and to close, after which a worker is taken for stuck. */
const STOP_GRACE = 30_000;
/** The default lifetime of a ticket. */
const KEY_PERIOD = 86_400_000;

class Worker {
  /** Rejects if it ends before it listens. */
  readonly started: Promise<Listening>;
  /** Resolves to how it ended. */
  readonly ended: Promise<string>;
  serving = false;
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  #asked: Promise<readonly Sample[] | undefined> | undefined;
  #answer: ((samples: readonly Sample[]) => void) | undefined;

  constructor(start: Order, log: Log) {
    const [program, ...args] = ownCommand();
    const child = spawn(program, [...args, "serve", "--worker"], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.#child = child;
    child.stdin.on("error", () => undefined);
    this.ended = new Promise((resolve) => {
      child.on("error", (error) => resolve(error.message));
      child.on("close", (status, signal) => resolve(signal ?? `status ${status}`));
    });
    this.started = new Promise((resolve, reject) => {
      const broken = (message: string) => new TinselError("TINSEL_ERR_WORKER", message);
      const heard = receive<News>(child.stdout, (news) => {
        if (news.type === "log") log(news.entry);
        else if (news.type === "samples") this.#answer?.(news.samples);
        else if (news.type === "failed") {
          reject(news.usage ? new UsageError(news.message) : broken(news.message));
        } else {
          this.serving = true;
          resolve(news.listening);
        }
      });
      void Promise.allSettled([heard, this.ended]).then(async () => {
        this.serving = false;
        reject(broken(`A worker ended with ${await this.ended} before it listened.`));
      });
    });
    this.order(start);
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  order(order: Order): void {
    send(this.#child.stdin, order);
  }

  /** `undefined` if it does not answer in time. It is not asked again until it has. */
  samples(): Promise<readonly Sample[] | undefined> {
    this.#asked ??= new Promise((resolve) => {
      const timer = setTimeout(() => resolve(undefined), SAMPLES_TIMEOUT);
      this.#answer = (samples) => {
        clearTimeout(timer);
        this.#asked = undefined;
        resolve(samples);
      };
      this.order({ type: "samples" });
    });
    return this.#asked;
  }

  stop(drain: number): void {
    this.order({ type: "stop", drain });
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), drain + STOP_GRACE);
    void this.ended.then(() => clearTimeout(timer));
  }
}

/** Starts `flags.workers` servers. With `shareTickets`, this process makes their ticket keys. */
export async function startWorkers(
  flags: ServeFlags,
  shareTickets: boolean,
  log: Log,
): Promise<Running> {
  const workers: Worker[] = [];
  let { port } = flags;
  let keys = [toHex(defaultRandom(32))];
  let restarts = 0;
  let stopping = false;
  let stopped = (): void => undefined;

  const launch = (worker: number): Promise<Listening> => {
    const start = { flags: { ...flags, port }, keys: shareTickets ? keys : undefined };
    workers[worker] = new Worker({ type: "start", ...start }, ({ event, fields, words }) =>
      log({ event, fields: { worker, ...fields }, words }),
    );
    return workers[worker].started;
  };

  async function keepRunning(worker: number): Promise<void> {
    while (!stopping) {
      if (workers[worker].serving)
        log({ event: "worker", fields: { worker, pid: workers[worker].pid } });
      const how = await workers[worker].ended;
      // A signal to all of us may reach a worker first.
      await new Promise((resolve) => setTimeout(resolve, stopping ? 0 : RESTART_DELAY));
      if (stopping) return;
      log(errorEntry(`Worker ${worker} ended with ${how}, and is being replaced.`));
      restarts++;
      await launch(worker).catch((error) => stopping || log(errorEntry(error)));
    }
  }

  const rotation = setInterval(() => {
    keys = [toHex(defaultRandom(32)), keys[0]];
    if (shareTickets) for (const worker of workers) worker.order({ type: "keys", keys });
  }, KEY_PERIOD);

  function stop(drain: number): void {
    stopping = true;
    clearInterval(rotation);
    for (const worker of workers) worker.stop(drain);
    void Promise.all(workers.map((worker) => worker.ended)).then(stopped);
  }

  let listening: Listening;
  try {
    // The first finds the port if any will do, and finds what is wrong with the flags only once.
    listening = await launch(0);
    port = listening.port;
    await Promise.all(Array.from({ length: (flags.workers ?? 1) - 1 }, (_, i) => launch(i + 1)));
  } catch (error) {
    stop(0);
    throw error;
  }
  for (const worker of workers.keys()) void keepRunning(worker);

  return {
    listening,
    closed: new Promise((resolve) => {
      stopped = resolve;
    }),
    get ready() {
      return !stopping && workers.some((worker) => worker.serving);
    },
    async samples() {
      const asking = workers.map(async (worker) => (worker.serving ? worker.samples() : undefined));
      const answers = await Promise.all(asking);
      const from = (worker: number | string, samples: readonly Sample[] = []): Sample[] =>
        samples.map((each) => ({ ...each, labels: { worker: `${worker}`, ...each.labels } }));
      return [
        ...answers.flatMap((samples, worker) => from(worker, samples)),
        ...from("main", processSamples()),
        { family: "tinsel_workers", value: answers.filter(Boolean).length },
        { family: "tinsel_worker_restarts_total", value: restarts },
      ];
    },
    reload() {
      for (const worker of workers) worker.order({ type: "reload" });
    },
    stop,
  };
}
