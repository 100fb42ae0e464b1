import { TinselError } from "@tinsel/core";
import type { Channel, Owner } from "./channel.ts";
import type { Connection } from "./connection.ts";
import { abortError, closedError, notify } from "./errors.ts";
import { type Limits, MAX_DELAY } from "./limits.ts";
import type { StartTlsOptions } from "./options.ts";
import { deferred } from "./queue.ts";

/** The owner of a single connection, from before it has a socket until it is over. */
export class Attempt implements Owner {
  readonly limits: Limits;
  /** Settles when the handshake does. */
  readonly connection: Promise<Connection>;
  /** Runs when the connection is over. */
  cleanUp: (() => unknown) | undefined;
  readonly #result = deferred<Connection>();
  readonly #options: Pick<StartTlsOptions, "signal" | "onSession">;
  readonly #startedAt = performance.now();
  readonly #abort = (): void => this.fail(abortError(this.#options.signal?.reason));
  #timer: ReturnType<typeof setTimeout> | undefined;
  #channel: Channel | undefined;
  #waiting: AbortController | undefined;
  #over = false;

  /** It throws if the signal has been aborted already. */
  constructor(limits: Limits, options: Pick<StartTlsOptions, "signal" | "onSession">) {
    if (options.signal?.aborted) throw abortError(options.signal.reason);
    this.limits = limits;
    this.connection = this.#result.promise;
    this.#options = options;
    options.signal?.addEventListener("abort", this.#abort);
  }

  /** Has it failed, so that a socket that comes now is not wanted? */
  get over(): boolean {
    return this.#over;
  }

  /** Bounds the wait for a socket to `peer`. The signal is aborted if none is wanted any more. */
  awaitSocket(peer: string): AbortSignal {
    const { handshakeTimeout } = this.limits;
    const message = `Cannot connect to ${peer}: no answer came in ${handshakeTimeout} ms.`;
    this.#timer = setTimeout(
      () => this.fail(new TinselError("MBEDTLS_ERR_SSL_TIMEOUT", message)),
      Math.min(handshakeTimeout, MAX_DELAY),
    );
    this.#waiting = new AbortController();
    return this.#waiting.signal;
  }

  /** Starts the handshake on a channel, with the time that is left. */
  run<C extends Channel>(channel: C, start: (channel: C) => C["engine"]): void {
    clearTimeout(this.#timer);
    this.#channel = channel;
    this.#waiting = undefined;
    try {
      const spent = performance.now() - this.#startedAt;
      channel.begin(start(channel), Math.max(this.limits.handshakeTimeout - spent, 1));
    } catch (error) {
      this.fail(abortError(error));
    }
  }

  /** Ends the attempt, or the connection that it led to. */
  fail(error: TinselError): void {
    if (this.#channel) this.#channel.finish(error);
    else this.finished(undefined, error);
  }

  opened(_: Channel, connection: Connection): void {
    this.#result.resolve(connection);
  }

  session(saved: Uint8Array): void {
    notify(this.#options.onSession, saved);
  }

  finished(_: Channel | undefined, error: TinselError | undefined): void {
    if (this.#over) return;
    this.#over = true;
    clearTimeout(this.#timer);
    this.#options.signal?.removeEventListener("abort", this.#abort);
    this.#waiting?.abort();
    this.cleanUp?.();
    if (!this.#channel?.connection) this.#result.reject(error ?? closedError());
  }
}
