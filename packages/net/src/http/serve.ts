import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { MBEDTLS_SSL_ALPN } from "@tinsel/config";
import { fail, type TinselError } from "@tinsel/core";
import type { TlsError } from "@tinsel/ssl";
import type { Connection } from "../connection.ts";
import { type TlsDuplex, toDuplex } from "../duplex.ts";
import { callbackError } from "../errors.ts";
import { MAX_DELAY, positive } from "../limits.ts";
import { type Consumer, type Service, startService } from "../listen.ts";
import type { ListenOptions } from "../options.ts";
import { deferred } from "../queue.ts";
import type { Registry } from "../registry.ts";
import { wantsUdp } from "../transport.ts";
import { exchange, type Handler } from "./exchange.ts";
import { nodeHttp } from "./runtime.ts";

/** Everything of `listen()` over TCP, and how to answer requests. */
export interface ServeOptions extends Omit<ListenOptions, "transport" | "handover"> {
  /** One that throws gives a 500 and ends its connection, and `onError` or else stderr is told. */
  readonly fetch: Handler;
  /** Takes a request with an `Upgrade` header, as `ws`'s `handleUpgrade` does. Else `fetch` does. */
  readonly upgrade?: (
    request: IncomingMessage,
    socket: TlsDuplex,
    head: Buffer,
    connection: Connection,
  ) => unknown;
  /** How long a connection may wait for its next request, in milliseconds. Default: 75,000. */
  readonly keepAliveTimeout?: number;
  /** How long a request's headers may take to come, in milliseconds. Default: 60,000. */
  readonly headersTimeout?: number;
  /** How long a whole request may take to come, in milliseconds. Default: 300,000. */
  readonly requestTimeout?: number;
}

/** The runtime's HTTP server, on no socket of its own. */
function createHttpServer(options: ServeOptions): Server {
  const timeout = (name: keyof ServeOptions & `${string}Timeout`, fallback: number): number =>
    Math.ceil(Math.min(positive(name, options[name] ?? fallback), MAX_DELAY / 2));
  const requestTimeout = timeout("requestTimeout", 300_000);
  const headersTimeout = Math.min(timeout("headersTimeout", 60_000), requestTimeout);
  const server = nodeHttp().createServer({
    requestTimeout,
    headersTimeout,
    connectionsCheckingInterval: Math.ceil(Math.min(headersTimeout / 2, 30_000)),
  });
  server.keepAliveTimeout = timeout("keepAliveTimeout", 75_000);
  // Deno keeps connections alive only on a server that says it is listening. The other property
  // lets a client that has closed its side still get its answers.
  Object.defineProperty(server, "listening", { value: true });
  return Object.assign(server, { httpAllowHalfOpen: true });
}

class HttpConsumer implements Consumer {
  readonly drain = 5000;
  readonly #server: Server;
  readonly #answering = new Set<ServerResponse>();
  readonly #answered = deferred<void>();
  #registry: Registry | undefined;
  #stopping = false;

  constructor(options: ServeOptions) {
    const { fetch, upgrade } = options;
    this.#server = createHttpServer(options);
    this.#server.on("request", (message, response) => this.#answer(fetch, message, response));
    if (!upgrade) return;
    this.#server.on("upgrade", async (message, _, head) => {
      const { socket, connection } = transportOf(message);
      try {
        await upgrade(message, socket, head, connection);
      } catch (error) {
        socket.destroy();
        this.#report(callbackError("The upgrade handler", error), connection);
      }
    });
  }

  #answer(handler: Handler, message: IncomingMessage, response: ServerResponse): void {
    const { connection } = transportOf(message);
    if (this.#stopping) response.shouldKeepAlive = false;
    this.#answering.add(response);
    response.on("close", () => {
      this.#answering.delete(response);
      if (this.#stopping && this.#answering.size === 0) this.#answered.resolve();
    });
    exchange(handler, message, response, connection).catch((error) =>
      this.#report(callbackError("The fetch handler", error), connection),
    );
  }

  #report(error: TinselError, { remoteAddress }: Connection): void {
    if (this.#registry?.options.onError) this.#registry.report(error, remoteAddress);
    else console.error(error);
  }

  take(connection: Connection, registry: Registry): void {
    // This starts the checks behind headersTimeout and requestTimeout.
    if (!this.#registry) this.#server.emit("listening");
    this.#registry = registry;
    // Browsers and health checks open connections that they never use, which need no parser.
    const unused = setTimeout(() => connection.close(), this.#server.headersTimeout);
    const failed = (error: Error): void => {
      // Clients that just leave are no news. One that breaks the protocol is.
      if ((error as TlsError).alert !== undefined)
        registry.report(error as TlsError, connection.remoteAddress);
    };
    connection.read().then(
      (first) => {
        clearTimeout(unused);
        if (first) this.#attach(connection, first).on("error", failed);
        else void connection.close();
      },
      (error) => {
        clearTimeout(unused);
        failed(error);
      },
    );
  }

  #attach(connection: Connection, first: Uint8Array): TlsDuplex {
    const socket = toDuplex(connection, { allowHalfOpen: true });
    socket.unshift(Buffer.from(first.buffer, first.byteOffset, first.length));
    // The stream learns of a failure only by reading, which a handler that hangs has stopped.
    void connection.closed.then((error) => error && socket.destroy(error));
    this.#server.emit("connection", socket);
    return socket;
  }

  stop(): Promise<unknown> {
    this.#stopping = true;
    for (const response of this.#answering) response.shouldKeepAlive = false;
    if (this.#answering.size === 0) this.#answered.resolve();
    this.#server.close();
    return this.#answered.promise;
  }
}

function transportOf(message: IncomingMessage): { socket: TlsDuplex; connection: Connection } {
  const socket = message.socket as unknown as TlsDuplex;
  return { socket, connection: socket.tls as Connection };
}

/**
 * Serves HTTP/1.1 over TLS with a fetch handler. Bodies stream in both directions. `close()` gives
 * requests that are under way five seconds, unless told otherwise.
 */
export async function serve(options: ServeOptions): Promise<Service> {
  if (wantsUdp(options as ListenOptions) || typeof options.fetch !== "function") {
    fail("TINSEL_ERR_BAD_ARGUMENT", "serve() takes a fetch handler, over TCP. See also listen().");
  }
  const alpn = options.alpn ?? (MBEDTLS_SSL_ALPN ? ["http/1.1", "http/1.0"] : undefined);
  return (await startService({ ...options, alpn }, new HttpConsumer(options))).service;
}
