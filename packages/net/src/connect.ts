import { MBEDTLS_SSL_PROTO_DTLS, MBEDTLS_X509_CRT_PARSE_C } from "@tinsel/config";
import { type Client, type ClientOptions, createClient, createDtlsClient } from "@tinsel/ssl";
import { hostRoots } from "@tinsel/x509/fs";
import { type Address, checkAddress, formatAddress, resolve } from "./address.ts";
import { Attempt } from "./attempt.ts";
import type { Connection } from "./connection.ts";
import { DtlsChannel } from "./dtls-channel.ts";
import { socketError } from "./errors.ts";
import { accelerate, host } from "./host/index.ts";
import type { StreamSocket } from "./host/types.ts";
import { settleLimits } from "./limits.ts";
import type { ConnectOptions } from "./options.ts";
import { TlsChannel } from "./tls-channel.ts";
import { wantsUdp } from "./transport.ts";

/** The options with the host's roots, if a certificate is expected and no `ca` is given. */
function withRoots<Options extends ClientOptions>(options: Options): Options {
  const { ca, verify, psk, ecjpake } = options;
  const wanted = ca === undefined && verify !== false && !psk && !ecjpake;
  return MBEDTLS_X509_CRT_PARSE_C && wanted ? { ...options, ca: hostRoots() } : options;
}

/** A TLS client for any number of connections. */
export function tlsClient(options: ClientOptions): Client {
  accelerate();
  return createClient(withRoots(options));
}

/** Starts a client's handshake on a socket. */
export function shakeHands(
  attempt: Attempt,
  socket: StreamSocket,
  client: Client,
  { serverName, session, earlyData }: ClientOptions,
): void {
  if (attempt.over) socket.destroy();
  else {
    attempt.run(new TlsChannel(attempt, socket), (channel) =>
      client.connect(channel, { serverName, session, earlyData }),
    );
  }
}

function connectError(address: Address, cause: unknown) {
  const what = `Cannot connect to ${formatAddress(address)}`;
  return socketError("MBEDTLS_ERR_NET_CONNECT_FAILED", what, cause);
}

async function openDtls(attempt: Attempt, address: Address, options: ConnectOptions) {
  accelerate();
  const client = createDtlsClient(withRoots(options));
  // Replies to what is sent to a listener's "everywhere" come from the loopback address.
  const { hostname, port } = await resolve(address);
  const peer = {
    hostname: hostname.replace(/^0\.0\.0\.0$/, "127.0.0.1").replace(/^::$/, "::1"),
    port,
  };
  const channel = new DtlsChannel(attempt, formatAddress(peer), options.now);
  let started = false;
  const socket = await host().connectUdp(peer, {
    message(datagram) {
      if (started && !attempt.over) channel.engine.receive(datagram);
    },
    undelivered(error) {
      // Anyone can forge the ICMP message behind this, so it never ends an established session.
      if (!channel.connection) attempt.fail(connectError(address, error));
    },
  });
  if (attempt.over) return socket.close();
  attempt.cleanUp = () => socket.close();
  const events = Object.assign(channel, { transmit: (bytes: Uint8Array) => socket.send(bytes) });
  const { restore } = options;
  const restored = restore && (await client.restore(restore.saved, restore.claim, events));
  if (attempt.over) return restored?.[Symbol.dispose]();
  attempt.run(channel, () => restored ?? client.connect(events));
  if (restored?.info && !channel.connection) channel.connected(restored.info);
  started = true;
}

/** {@link connect}, with a way to reuse a client that has parsed its certificates already. */
export async function connectWith(options: ConnectOptions, client?: Client): Promise<Connection> {
  const udp = wantsUdp(options);
  const address = checkAddress(options.hostname ?? "localhost", options.port, 1);
  const named = { ...options, serverName: options.serverName ?? address.hostname };
  const limits = settleLimits(options, "client");
  const tls = udp ? undefined : (client ?? tlsClient(named));
  const attempt = new Attempt(limits, options);
  const unanswered = attempt.awaitSocket(formatAddress(address));
  const opening = tls
    ? host().connect(address, (socket) => shakeHands(attempt, socket, tls, named), unanswered)
    : MBEDTLS_SSL_PROTO_DTLS && openDtls(attempt, address, named);
  if (opening) opening.catch((error) => attempt.fail(connectError(address, error)));
  return attempt.connection;
}

/**
 * Connects and shakes hands. The server's chain and name are verified unless `verify` is `false`,
 * against the host's roots when `ca` is absent.
 */
export function connect(options: ConnectOptions): Promise<Connection> {
  return connectWith(options);
}
