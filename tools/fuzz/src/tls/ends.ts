// Putting an honest or a rogue peer at either end of a link.
import {
  type ConnectOptions,
  createClient,
  createDtlsClient,
  createDtlsServer,
  createServer,
  type DtlsClientOptions,
  type DtlsListener,
  type DtlsServerOptions,
} from "@tinsel/ssl";
import * as ssl from "./internals.ts";
import type { Link, Side } from "./link.ts";

/** A server's options, with the cache and the ticket keys that several connections are to share. */
export function withMemory(options: DtlsServerOptions, dtls: boolean): DtlsServerOptions {
  return ssl.serverSettings(options, dtls).options;
}

export function listen({ server, now }: Link, options: DtlsServerOptions): DtlsListener {
  const listener = createDtlsServer({ ...options, now }).listen({
    transmit: server.events.transmit,
    accept(connection) {
      server.connection = connection;
      return server.events;
    },
  });
  server.receive = (datagram) => listener.receive(datagram, "client");
  return listener;
}

export function honestServer(link: Link, options: DtlsServerOptions, dtls: boolean): void {
  if (dtls) listen(link, options);
  else link.server.connection = createServer(options).accept(link.server.events);
}

export function honestClient(
  { client, now }: Link,
  options: DtlsClientOptions,
  dtls: boolean,
  own?: ConnectOptions,
): void {
  const create = dtls ? createDtlsClient : createClient;
  client.connection = create({ ...options, now }).connect(client.events, own);
}

type Corrupt = (transport: ssl.Transport) => void;

function rogue<Options extends DtlsClientOptions | DtlsServerOptions>(
  side: Side,
  settings: ssl.Settings<Options>,
  role: ssl.Role<Options>,
  corrupt: Corrupt,
): void {
  const { events } = side;
  if (settings.dtls) {
    const id = settings.options.connectionId ? settings.random(8) : undefined;
    const transport = new ssl.DatagramTransport(ssl.datagramSettings(settings), events, id);
    corrupt(transport);
    side.connection = new ssl.DatagramConnection(settings, transport, events, role).begin();
  } else {
    const transport = new ssl.StreamTransport(events, settings.limits.handshakeMessage);
    corrupt(transport);
    side.connection = new ssl.TlsConnection(settings, transport, events, role).begin();
  }
}

export function rogueServer(
  { server, now }: Link,
  options: DtlsServerOptions,
  dtls: boolean,
  corrupt: Corrupt,
): void {
  rogue(server, ssl.serverSettings({ ...options, now }, dtls), ssl.serverHandshake, corrupt);
}

export function rogueClient(
  { client, now }: Link,
  options: DtlsClientOptions,
  dtls: boolean,
  own: ConnectOptions | undefined,
  corrupt: Corrupt,
): void {
  const settings = ssl.clientSettings({ ...options, now }, dtls);
  rogue(client, settings, ssl.clientRole(options, own), corrupt);
}
