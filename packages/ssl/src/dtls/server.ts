import {
  MBEDTLS_SSL_CONTEXT_SERIALIZATION,
  MBEDTLS_SSL_DTLS_CLIENT_PORT_REUSE,
  MBEDTLS_SSL_DTLS_HELLO_VERIFY,
} from "@tinsel/config";
import { checkBytes, copyBytes, fromLatin1 } from "@tinsel/core";
import type { DtlsListener, DtlsServer } from "../connection-types.ts";
import { badCall, inRange, quietly } from "../errors.ts";
import type { DtlsServerOptions } from "../options.ts";
import { notBuilt } from "../requirements.ts";
import { serverHandshake } from "../server/handshake.ts";
import { serverSettings } from "../server/server.ts";
import type { Settings } from "../settings.ts";
import { HANDSHAKE } from "../wire/content-types.ts";
import { DatagramConnection } from "./connection.ts";
import { claimContext, loadContext, readContext } from "./context.ts";
import { challenge, type HelloStart, readHelloStart } from "./cookies.ts";
import { type DtlsRecord, readRecord } from "./records.ts";
import { Route, type Routes } from "./routes.ts";
import { type DatagramSettings, datagramSettings } from "./settings.ts";
import { DatagramTransport } from "./transport.ts";

interface Policy {
  readonly settings: Settings<DtlsServerOptions>;
  readonly datagrams: DatagramSettings;
  /** Absent where no cookie is asked for. */
  readonly cookieSecret?: Uint8Array;
}

const policies = /* @__PURE__ */ new WeakMap<DtlsServer, Policy>();

/** A connection ID that no other connection has. If short ones run out, the client gets none. */
function freshId(
  { byId }: Routes,
  { settings, datagrams: { idLength } }: Policy,
): Uint8Array | undefined {
  for (let tries = 0; idLength !== undefined && tries < 8; tries++) {
    const id = settings.random(idLength);
    if (!byId.has(fromLatin1(id))) return id;
  }
  return undefined;
}

/**
 * Begins a handshake, or asks for a cookie, unless this hello has begun one before. Gives whether it
 * belongs to the handshake under way, which one that has only been challenged must not disturb.
 */
function greet(routes: Routes, policy: Policy, hello: HelloStart, address: string): boolean {
  const { settings, datagrams, cookieSecret } = policy;
  const pending = routes.pending.get(address);
  const open = routes.open.get(address);
  if (pending?.beganWith(hello.random)) return true;
  if (open && (!MBEDTLS_SSL_DTLS_CLIENT_PORT_REUSE || open.beganWith(hello.random))) return false;
  const request =
    MBEDTLS_SSL_DTLS_HELLO_VERIFY &&
    cookieSecret &&
    challenge(cookieSecret, settings.now(), hello, address);
  if (request) {
    routes.host.transmit(request, address);
    return false;
  }

  pending?.displace();
  const route = new Route(routes, address, hello.random);
  const transport = new DatagramTransport(datagrams, route, freshId(routes, policy));
  const connection = new DatagramConnection(settings, transport, route, serverHandshake);
  if (!route.enter(connection, transport)) return false;
  routes.pending.set(address, route);
  // Our numbers go on from those that a HelloVerifyRequest would have had.
  transport.exchange(hello.messageNumber);
  transport.sender.sequence = hello.recordNumber;
  connection.begin();
  return true;
}

function deliver(routes: Routes, first: DtlsRecord, datagram: Uint8Array, address: string): void {
  if (first.connectionId?.length) {
    const route = routes.byId.get(fromLatin1(first.connectionId));
    if (route) route.receive(datagram, address);
    else routes.host.stray?.(copyBytes(first.connectionId), copyBytes(datagram), address);
    return;
  }
  // While a client starts again, its handshake is not meant for the connection that it has left.
  const pending = routes.pending.get(address);
  const open = routes.open.get(address);
  if (open && (!pending || first.type !== HANDSHAKE)) open.receive(datagram, address);
  pending?.receive(datagram, address);
}

function dispatch(routes: Routes, policy: Policy, datagram: Uint8Array, address: string): void {
  const first = readRecord(datagram, 0, policy.datagrams.idLength ?? 0);
  if (!first) return;
  const hello = readHelloStart(first);
  if (!hello || greet(routes, policy, hello, address)) deliver(routes, first, datagram, address);
}

function listen(routes: Routes, first: Policy): DtlsListener {
  let policy = first;
  return {
    get size() {
      return routes.size;
    },
    receive: (datagram, address) => quietly(() => dispatch(routes, policy, datagram, address)),
    async restore(saved, claim) {
      if (!MBEDTLS_SSL_CONTEXT_SERIALIZATION) notBuilt("context serialization");
      const { settings, datagrams } = policy;
      const context = readContext(settings, saved);
      const [id] = context.state.connectionIds ?? [];
      if (id && id.length !== datagrams.idLength)
        badCall(`That connection needs connectionId: ${id.length}.`);
      await claimContext(context, saved, claim);
      if (id && routes.byId.has(fromLatin1(id))) badCall("That connection ID is in use here.");

      const route = new Route(routes, context.address, context.state.randoms.subarray(0, 32));
      const transport = new DatagramTransport(datagrams, route, id);
      const connection = new DatagramConnection(settings, transport, route, serverHandshake);
      if (!route.enter(connection, transport)) badCall("The listener turned the connection away.");
      return connection.begin(loadContext(settings, context, transport));
    },
    use(server) {
      const next = policies.get(server) ?? badCall("Expected what createDtlsServer gives.");
      if (next.datagrams.idLength !== policy.datagrams.idLength)
        badCall("connectionId cannot change.");
      policy = next;
    },
  };
}

/** Checks and parses a DTLS server's options. It throws if they cannot work. */
export function createDtlsServer(options: DtlsServerOptions): DtlsServer {
  const settings = serverSettings(options, true);
  const { cookies = true, cookieSecret = settings.random(32) } = options;
  inRange("The length of cookieSecret", checkBytes(cookieSecret, "cookieSecret").length, 16, 64);
  const policy = {
    settings,
    datagrams: datagramSettings(settings),
    cookieSecret: cookies ? copyBytes(cookieSecret) : undefined,
  };
  const server: DtlsServer = {
    listen: (host) =>
      listen({ host, pending: new Map(), open: new Map(), byId: new Map(), size: 0 }, policy),
  };
  policies.set(server, policy);
  return server;
}
