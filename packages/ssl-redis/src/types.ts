import type { Clock, TinselError } from "@tinsel/core";
import type { Claim, ReplayGuard, SessionCache, Tickets } from "@tinsel/ssl";

/** How to reach Redis. */
export interface RedisOptions {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for the runtime's TLS. */
  readonly url: string;
  /** With `rediss://`: the roots to trust in place of the runtime's, and our own identity, in PEM. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  /** The longest that a handshake waits for Redis, in milliseconds. Default: 250. */
  readonly timeout?: number;
  /** Hears of trouble with Redis. The same message comes at most once a minute. */
  readonly onError?: (error: TinselError) => unknown;
}

/** The nodes of one fleet must agree on `secret`, `prefix`, `sessionLifetime` and `maxSessions`. */
export interface FleetOptions extends RedisOptions {
  /** At least 32 random bytes. Whoever has them and can read Redis can pose as the fleet. */
  readonly secret: Uint8Array;
  /** Begins the name of every key in Redis. Default: `"tinsel:"`. */
  readonly prefix?: string;
  /**
   * How long a session can be resumed, in seconds, seven days at most. The ticket key changes four
   * times in that span. Default: one day.
   */
  readonly sessionLifetime?: number;
  /** Places in the session cache. A new session may take that of another. Default: 1,000,000. */
  readonly maxSessions?: number;
  /** How long a saved DTLS connection waits for its device, in seconds. Default: one hour. */
  readonly handoverLifetime?: number;
  readonly now?: Clock;
}

/** Saved DTLS connections, in the shape of the `handover` option of `@tinsel/net`. */
export interface FleetHandover {
  /** Keeps what `connection.save()` gave under its connection ID, and wipes `state`. */
  save(connectionId: string, state: Uint8Array): Promise<void>;
  /** Takes the state out of Redis, so that only one caller gets it. */
  load(connectionId: string): Promise<Uint8Array | undefined>;
  /** For what `load` gave. It forgets after `handoverLifetime`, so it suits no other state. */
  readonly claim: Claim;
}

/** What to spread into the options of `listen`, `serve`, `createServer` or `createDtlsServer`. */
export interface FleetServerOptions {
  readonly sessionCache: SessionCache;
  readonly tickets: Tickets;
  readonly handover: FleetHandover;
}

/** One node's view of Redis. */
export interface FleetStats {
  /** Whether Redis is connected and answers in time. */
  readonly up: boolean;
  /** Commands that were wanted, sent or not. */
  readonly commands: number;
  /** Those among them that got no good answer in time. */
  readonly failures: number;
}

/** One node's membership of a fleet. */
export interface Fleet extends AsyncDisposable {
  /** The same on all nodes that have the same secret, of which it reveals nothing. */
  readonly id: string;
  readonly options: FleetServerOptions;
  /** For `earlyData: { replayGuard }`. Early data stays off without that. */
  readonly replayGuard: ReplayGuard;
  stats(): FleetStats;
  /** Waits for commands under way, disconnects and wipes the keys. Close listeners first. */
  close(): Promise<void>;
}
