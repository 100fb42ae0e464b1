import { MBEDTLS_SSL_PROTO_DTLS } from "@tinsel/config";
import { fail } from "@tinsel/core";
import type { Claim } from "@tinsel/ssl";
import { checkAddress, formatAddress, resolve } from "./address.ts";
import type { Connection } from "./connection.ts";
import { type Endpoint, tcpEndpoint, udpEndpoint } from "./endpoints.ts";
import { abortError, socketError } from "./errors.ts";
import { accelerate } from "./host/index.ts";
import { settleLimits } from "./limits.ts";
import type { CloseOptions, ListenOptions, Stats, Transport } from "./options.ts";
import { deferred, iterate, Queue } from "./queue.ts";
import { Registry, within } from "./registry.ts";
import { wantsUdp } from "./transport.ts";

/** The options that can change while a listener runs: all but those that made its socket. */
export type Update = Omit<
  ListenOptions,
  "hostname" | "port" | "transport" | "reusePort" | "signal"
>;

/** What `listen()` and `serve()` both give. */
export interface Service extends AsyncDisposable {
  /** The IP address that the socket is bound to. */
  readonly hostname: string;
  readonly port: number;
  /** Resolves when `close()` has finished. */
  readonly closed: Promise<void>;
  /** The counters as they stand. */
  stats(): Stats;
  /**
   * Replaces these options, such as `cert` and `key`, for new handshakes. Open connections stay.
   * Bad options throw and change nothing. The default session cache and ticket keys start afresh.
   */
  update(options: Update): void;
  /** Stops accepting, waits as `drain` allows, and closes the connections that are left. */
  close(options?: CloseOptions): Promise<void>;
}

/** Yields connections whose handshake has finished, until it is closed. */
export interface Listener extends Service, AsyncIterable<Connection> {
  readonly transport: Transport;
  /** The next connection, or `undefined` once the listener is closed. */
  accept(): Promise<Connection | undefined>;
  /** DTLS: goes on from what `connection.save()` gave. The connection comes out like any other. */
  restore(saved: Uint8Array, claim: Claim): Promise<void>;
}

/** What takes a service's connections. */
export interface Consumer {
  /** The default of `drain`. */
  readonly drain: number;
  take(connection: Connection, registry: Registry): void;
  /** No more will come. The promise is for the end of the work that is worth draining. */
  stop(registry: Registry): Promise<unknown>;
}

async function bind(registry: Registry, udp: boolean): Promise<Endpoint> {
  const { hostname = "0.0.0.0", port = 0, reusePort } = registry.options;
  const address = checkAddress(hostname, port, 0);
  const open = MBEDTLS_SSL_PROTO_DTLS && udp ? udpEndpoint : tcpEndpoint;
  try {
    return await open(registry, { ...(await resolve(address)), ...(reusePort && { reusePort }) });
  } catch (error) {
    const what = `Cannot listen on ${formatAddress(address)}`;
    throw socketError("MBEDTLS_ERR_NET_BIND_FAILED", what, error);
  }
}

/** Listens, and hands each connection to `consumer`. */
export async function startService(
  options: ListenOptions,
  consumer: Consumer,
): Promise<{ service: Service; endpoint: Endpoint }> {
  const udp = wantsUdp(options);
  const { signal } = options;
  accelerate();
  const registry: Registry = new Registry(options, (opened) => consumer.take(opened, registry));
  const endpoint = await bind(registry, udp);
  const closed = deferred<void>();
  /** A second `close()` with a shorter `drain` cuts the first one short. */
  const drained = deferred<void>();
  const abort = (): Promise<void> => close();

  async function shutDown(): Promise<void> {
    signal?.removeEventListener("abort", abort);
    registry.stopAccepting();
    const stopped = endpoint.stopAccepting();
    void consumer.stop(registry).then(() => drained.resolve());
    await drained.promise;
    await endpoint.handOver?.();
    await registry.closeAll();
    await Promise.all([stopped, endpoint.close?.()]);
  }

  async function close({ drain = consumer.drain }: CloseOptions = {}): Promise<void> {
    if (!(drain >= 0)) fail("TINSEL_ERR_BAD_ARGUMENT", "drain must be 0 or more milliseconds.");
    if (registry.accepting) shutDown().then(closed.resolve, closed.reject);
    if (drain > 0) await within(drain, drained.promise);
    drained.resolve();
    return closed.promise;
  }

  if (signal?.aborted) {
    await close();
    throw abortError(signal.reason);
  }
  signal?.addEventListener("abort", abort);
  const service: Service = {
    ...endpoint.address,
    closed: closed.promise,
    stats: () => registry.stats(),
    update(changes) {
      const merged = { ...registry.options, ...changes, transport: options.transport };
      const limits = settleLimits(merged, "server");
      endpoint.use(merged);
      registry.options = merged;
      registry.limits = limits;
    },
    close,
    [Symbol.asyncDispose]: abort,
  };
  return { service, endpoint };
}

/**
 * Listens for TLS, or with `transport: "udp"` for DTLS. A failed handshake goes to `onError` and
 * ends nothing else. `close()` drains for no time unless told to.
 */
export async function listen(options: ListenOptions): Promise<Listener> {
  const queue = new Queue<Connection>();
  let waiting = 0;
  const { service, endpoint } = await startService(options, {
    drain: 0,
    take(connection, { limits }) {
      // Connections that end before anyone accepts them no longer count against maxConnections.
      if (waiting >= limits.maxConnections) connection.destroy("Nothing accepts connections.");
      else if (queue.push(connection)) waiting++;
    },
    stop(registry) {
      queue.end();
      return registry.allClosed();
    },
  });
  const accept = (): Promise<Connection | undefined> => {
    if (queue.first) waiting--;
    return queue.take();
  };
  return {
    ...service,
    transport: options.transport ?? "tcp",
    accept,
    async restore(saved, claim) {
      await (endpoint.restore?.(saved, claim) ??
        fail("TINSEL_ERR_BAD_ARGUMENT", "Only a DTLS listener can restore a connection."));
    },
    [Symbol.asyncIterator]: () => iterate(accept),
  };
}
