// The connection to Redis. No command waits for long, none is sent twice, and none is held back
// for a later connection.
import { Buffer } from "node:buffer";
import { createClient, RESP_TYPES } from "@redis/client";
import { messageOf, printable, TinselError } from "@tinsel/core";
import { badOption, upTo } from "./checks.ts";
import type { FleetStats, RedisOptions } from "./types.ts";

/** With no answer for this long, the connection is given up and another is made. */
const DEAD_AFTER = 10_000;
const RETRY = 500;
const MAX_COMMANDS = 10_000;
const REPORT_EVERY = 60_000;
const MAX_REPORTS = 16;

/** An argument of a command. */
export type Argument = string | number | Uint8Array;

type Client = ReturnType<typeof clientFor>;

function clientFor({ url, tls }: RedisOptions) {
  const socket = { reconnectStrategy: false } as const;
  return createClient({
    url,
    socket: tls ? { ...socket, ...tls, tls: true } : socket,
    disableOfflineQueue: true,
    commandsQueueMaxLength: MAX_COMMANDS,
    // A server must not be able to send us, and our password, to another address.
    maintNotifications: "disabled",
    commandOptions: { timeout: undefined, typeMapping: { [RESP_TYPES.BLOB_STRING]: Buffer } },
  });
}

function checkOptions(options: RedisOptions): void {
  const { url, tls } = options;
  if (tls && !/^rediss:/.test(url)) badOption("The `tls` option needs a rediss:// URL.");
  try {
    if (/^rediss?:\/\/[^/]/.test(url) && clientFor(options)) return;
  } catch {
    // The client's own error holds the URL, and so the password.
  }
  badOption("The Redis URL must look like redis://user:password@host:6379/0, or rediss://.");
}

function toWire(argument: Argument): string | Buffer {
  return argument instanceof Uint8Array
    ? Buffer.from(argument.buffer, argument.byteOffset, argument.length)
    : String(argument);
}

/** A connection that mends itself. */
export class Link {
  /** Called when a connection has been made. */
  onReady: () => unknown = () => undefined;
  readonly #options: RedisOptions;
  readonly #timeout: number;
  readonly #underWay = new Set<Promise<unknown>>();
  /** When each message was last reported. */
  readonly #reported = new Map<string, number>();
  #client: Client | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #closed = false;
  /** Commands that have timed out and are still unanswered. Redis is not asked more meanwhile. */
  #overdue = 0;
  #commands = 0;
  #failures = 0;

  constructor({ url, tls, timeout = 250, onError }: RedisOptions) {
    this.#options = { url, tls, onError };
    this.#timeout = upTo("timeout", timeout, DEAD_AFTER);
    checkOptions(this.#options);
  }

  /** Resolves when the first attempt is over, however it went. Attempts go on until `close()`. */
  async connect(): Promise<void> {
    const client = clientFor(this.#options);
    this.#client = client;
    client.on("error", (error) => this.#drop(client, error));
    const watchdog = this.#watch(client);
    await client.connect().catch((error) => this.#drop(client, error));
    clearTimeout(watchdog);
    if (this.#client === client) await this.onReady();
  }

  #watch(client: Client): ReturnType<typeof setTimeout> {
    return setTimeout(() => this.#drop(client, "it does not answer"), DEAD_AFTER);
  }

  #drop(client: Client, cause: unknown): void {
    if (this.#client !== client) return;
    this.#client = undefined;
    client.destroy();
    if (this.#closed) return;
    this.#retry = setTimeout(() => this.connect(), RETRY * (1 + Math.random()));
    this.report("Redis cannot be reached", cause);
  }

  /** Tells `onError`, unless it has just heard the same. */
  report(what: string, cause?: unknown): TinselError {
    const reason = messageOf(cause) || (cause as { code?: string }).code;
    const message = cause === undefined ? `${what}.` : `${what}: ${printable(String(reason))}`;
    const error = new TinselError("TINSEL_ERR_REDIS", message);
    const time = performance.now();
    for (const [old, at] of this.#reported)
      if (time - at > REPORT_EVERY) this.#reported.delete(old);
    if (!this.#closed && !this.#reported.has(message) && this.#reported.size < MAX_REPORTS) {
      this.#reported.set(message, time);
      new Promise((resolve) => resolve(this.#options.onError?.(error))).catch(console.error);
    }
    return error;
  }

  /** Redis's answer. A `patient` command is one that no handshake waits for. */
  send(command: readonly Argument[], patient = false): Promise<unknown> {
    const client = this.#client;
    this.#commands++;
    if (!client?.isReady || this.#closed || (this.#overdue > 0 && !patient)) {
      this.#failures++;
      return Promise.reject(new TinselError("TINSEL_ERR_REDIS", "Redis is not available."));
    }
    const answer = this.#exchange(client, command, patient);
    this.#underWay.add(answer);
    answer.catch(() => this.#failures++).then(() => this.#underWay.delete(answer));
    return answer;
  }

  #exchange(client: Client, command: readonly Argument[], patient: boolean): Promise<unknown> {
    return new Promise((resolve, reject) => {
      let late = false;
      const giveUp = (): void => {
        late = true;
        this.#overdue++;
        timer = this.#watch(client);
        reject(this.report(`Redis took over ${this.#timeout} ms to answer`));
      };
      let timer = patient ? this.#watch(client) : setTimeout(giveUp, this.#timeout);
      client
        .sendCommand(command.map(toWire))
        .finally(() => {
          clearTimeout(timer);
          if (late) this.#overdue--;
        })
        .then(resolve, (error) => reject(this.report("A Redis command failed", error)));
    });
  }

  /** Runs a Lua script, which Redis does in one step. */
  run(script: string, keys: string[], args: Argument[], patient = false): Promise<unknown> {
    return this.send(["EVAL", script, keys.length, ...keys, ...args], patient);
  }

  stats(): FleetStats {
    const up = this.#client?.isReady === true && this.#overdue === 0;
    return { up, commands: this.#commands, failures: this.#failures };
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#retry);
    await Promise.allSettled(this.#underWay);
    if (this.#client) this.#drop(this.#client, undefined);
  }
}
