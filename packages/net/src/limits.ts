import { fail } from "@tinsel/core";

/** Bounds on one connection. Times are in milliseconds, and `Infinity` lifts a bound. */
export interface ConnectionLimits {
  /** For connecting and the handshake together. Default: 30,000 over TCP and 150,000 over UDP. */
  readonly handshakeTimeout?: number;
  /**
   * Ends a connection that has moved no data for this long; over UDP only data received counts.
   * Default: 10 minutes on a TCP listener, an hour on a UDP listener, and never on a client.
   */
  readonly idleTimeout?: number;
  /** Unread bytes at which TCP stops reading and UDP drops messages. Default: 131,072. */
  readonly maxBufferedInput?: number;
  /** Unsent bytes beyond which a further write fails the connection. Default: 16 MiB. */
  readonly maxBufferedOutput?: number;
}

/** Bounds on a listener and each of its connections. */
export interface ListenerLimits extends ConnectionLimits {
  /** Connections and handshakes together. A peer beyond it is turned away. Default: 100,000. */
  readonly maxConnections?: number;
  /** Unfinished handshakes. A new one beyond it displaces the oldest. Default: 4,096. */
  readonly maxPendingHandshakes?: number;
}

/** Every limit, settled. */
export type Limits = Required<ListenerLimits>;

/** How long a peer gets to finish closing. */
export const LINGER = 2000;

/** The longest wait that `setTimeout` takes. */
export const MAX_DELAY: number = 0x7fffffff;

/** `value`, if it is a number above zero. */
export function positive(name: string, value: number): number {
  return typeof value === "number" && value > 0
    ? value
    : fail("TINSEL_ERR_BAD_ARGUMENT", `${name} must be a number above 0, or Infinity.`);
}

/** The caller's limits, checked, with defaults for the rest. */
export function settleLimits(
  options: ListenerLimits & { readonly transport?: string },
  role: "client" | "server",
): Limits {
  const udp = options.transport === "udp";
  const limit = (name: keyof Limits, fallback: number): number =>
    positive(name, options[name] ?? fallback);
  return {
    handshakeTimeout: limit("handshakeTimeout", udp ? 150_000 : 30_000),
    idleTimeout: limit("idleTimeout", role === "client" ? Infinity : udp ? 3_600_000 : 600_000),
    maxBufferedInput: limit("maxBufferedInput", 131_072),
    maxBufferedOutput: limit("maxBufferedOutput", 16 * 2 ** 20),
    maxConnections: limit("maxConnections", 100_000),
    maxPendingHandshakes: limit("maxPendingHandshakes", 4096),
  };
}
