// A listener's connections: who is let in, what is counted, and how they all end.
import { TinselError } from "@tinsel/core";
import type { Address } from "./address.ts";
import type { Channel, Owner, Traffic } from "./channel.ts";
import type { Connection } from "./connection.ts";
import { closedError, notify, optional } from "./errors.ts";
import { type Limits, MAX_DELAY, settleLimits } from "./limits.ts";
import type { ListenOptions, Stats } from "./options.ts";

/** How long peers get to answer the close_notify of a listener that closes. */
const LAST_WORDS = 500;

function count(tally: Record<string, number>, key: string): void {
  tally[key] = (tally[key] ?? 0) + 1;
}

/** Waits for `work`, but no longer than this. */
export async function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.min(milliseconds, MAX_DELAY));
  });
  await Promise.race([work, late]);
  clearTimeout(timer);
}

/** The owner of every channel of one listener. */
export class Registry implements Owner {
  options: ListenOptions;
  limits: Limits;
  readonly traffic: Traffic = { bytesReceived: 0, bytesSent: 0, droppedMessages: 0 };
  readonly open: Set<Channel> = new Set();
  accepting = true;
  /** Oldest first. */
  readonly #pending = new Set<Channel>();
  readonly #handshakes = { completed: 0, resumed: 0, failed: 0, refused: 0 };
  readonly #versions = {};
  readonly #ciphersuites = {};
  readonly #failures = {};
  readonly #deliver: (connection: Connection) => void;

  constructor(options: ListenOptions, deliver: (connection: Connection) => void) {
    this.options = options;
    this.limits = settleLimits(options, "server");
    this.#deliver = deliver;
  }

  /**
   * Makes room for one more handshake, or says that there is none. The oldest handshake gives way,
   * since to refuse the newest would let peers that stall lock all others out.
   */
  admit(remoteAddress: () => Address): boolean {
    const { maxConnections, maxPendingHandshakes } = this.limits;
    const room = Math.min(maxPendingHandshakes, maxConnections - this.open.size);
    if (!this.accepting || room < 1) {
      this.#handshakes.refused++;
      notify(this.options.onEvent, { type: "refuse", remoteAddress: remoteAddress() });
      return false;
    }
    while (this.#pending.size + 1 > room) {
      const [oldest] = this.#pending;
      const limit = room < maxPendingHandshakes ? "maxConnections" : "maxPendingHandshakes";
      const message = `The handshake gave way to a newer one, as ${limit} was reached.`;
      oldest.finish(new TinselError("TINSEL_ERR_LIMIT", message));
    }
    return true;
  }

  /** Takes on a channel that was admitted. */
  add<C extends Channel>(channel: C): C {
    this.#pending.add(channel);
    return channel;
  }

  opened(channel: Channel, connection: Connection): void {
    this.#pending.delete(channel);
    this.open.add(channel);
    this.#handshakes.completed++;
    if (connection.resumed) this.#handshakes.resumed++;
    count(this.#versions, connection.version);
    count(this.#ciphersuites, connection.ciphersuite);
    const handshakeTime = performance.now() - channel.startedAt;
    notify(this.options.onEvent, { type: "open", connection, handshakeTime });
    this.#deliver(connection);
  }

  moved(connection: Connection, from: Address): void {
    notify(this.options.onEvent, { type: "move", connection, from });
  }

  finished(channel: Channel, error: TinselError | undefined): void {
    const { connection } = channel;
    (connection ? this.open : this.#pending).delete(channel);
    if (connection) notify(this.options.onEvent, { type: "close", connection, error });
    else if (error) {
      const { remoteAddress } = channel;
      this.#handshakes.failed++;
      count(this.#failures, error.code);
      notify(this.options.onEvent, { type: "fail", remoteAddress, error });
      this.report(error, remoteAddress);
    }
  }

  /** Tells the `onError` option. */
  report(error: TinselError, remoteAddress?: Address): void {
    notify(this.options.onError, error, remoteAddress);
  }

  stats(): Stats {
    return {
      open: this.open.size,
      pending: this.#pending.size,
      handshakes: { ...this.#handshakes },
      versions: { ...this.#versions },
      ciphersuites: { ...this.#ciphersuites },
      failures: { ...this.#failures },
      ...this.traffic,
    };
  }

  /** Takes no more peers, and drops the handshakes under way. */
  stopAccepting(): void {
    this.accepting = false;
    for (const channel of this.#pending) channel.finish();
  }

  /** Resolves when the connections that are open now are over. */
  allClosed(): Promise<unknown> {
    return Promise.all([...this.open].map((channel) => channel.closed));
  }

  /**
   * Sends close_notify on every connection. A TLS peer that does not soon answer with its own may
   * have had more to say, so reading from it ends in an error.
   */
  async closeAll(): Promise<void> {
    for (const channel of this.open) {
      void optional(channel.transport === "udp" ? channel.close() : channel.closeWrite());
    }
    if (this.open.size > 0) await within(LAST_WORDS, this.allClosed());
    for (const channel of this.open) channel.finish(closedError("The listener was closed."), true);
  }
}
