// What `serve --echo` and `serve --forward` do with a connection.
import { createSocket, type RemoteInfo } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { BlockList, connect } from "node:net";
import { fail, messageOf } from "@tinsel/core";
import type { Address, Connection } from "@tinsel/net";
import { showAddress } from "./options.ts";

/** How long a UDP service may take over its last answers to a device that has said goodbye. */
const LAST_ANSWERS = 500;

function unreachable(target: Address, error: unknown): never {
  const message = `Cannot forward to ${showAddress(target)}: ${messageOf(error)}`;
  return fail("MBEDTLS_ERR_NET_CONNECT_FAILED", message, error);
}

/** Sends back whatever comes. */
export async function echo(connection: Connection): Promise<void> {
  for await (const bytes of connection) await connection.write(bytes);
  await connection.close();
}

/** Joins a TLS connection to a new TCP connection. Each direction ends by itself. */
export async function forwardTcp(connection: Connection, target: Address): Promise<void> {
  const socket = connect({ host: target.hostname, port: target.port, allowHalfOpen: true });
  socket.setNoDelay(true).on("error", () => undefined);
  // A reset tells the service that the stream was cut, where FIN would say that it was whole.
  const cut = (): unknown => (socket.pending ? socket.destroy() : socket.resetAndDestroy());
  void connection.closed.then((error) => error && !socket.destroyed && cut());
  await once(socket, "connect").catch((error) => unreachable(target, error));
  const inward = async (): Promise<void> => {
    for await (const bytes of connection) {
      await new Promise<void>((resolve, reject) =>
        socket.write(bytes, (error) => (error ? reject(error) : resolve())),
      );
    }
    await new Promise<void>((resolve) => socket.end(resolve));
    await connection.closed;
    socket.destroy();
  };
  const outward = async (): Promise<void> => {
    for await (const bytes of socket.iterator({ destroyOnReturn: false })) {
      await connection.write(bytes);
    }
    await connection.closeWrite();
  };
  await Promise.all([inward(), outward()]);
}

/**
 * Joins a DTLS connection to a UDP socket of its own, so that the service tells devices apart by
 * their port. `lost` hears of each datagram that could not be passed on.
 */
export async function forwardUdp(
  connection: Connection,
  target: Address,
  lost: (error: unknown) => void,
): Promise<void> {
  const found = await lookup(target.hostname, { all: true }).catch((e) => unreachable(target, e));
  const { address, family } = found.find((each) => each.family === 4) ?? found[0];
  const socket = createSocket(family === 6 ? "udp6" : "udp4");
  // Deno's connect() lets anyone's datagrams in, and a device would take them for the service's.
  const service = new BlockList();
  const type = family === 6 ? "ipv6" : "ipv4";
  service.addAddress(address, type);
  const answer = (bytes: Uint8Array, from: RemoteInfo): void => {
    if (from.port !== target.port || !service.check(from.address, type)) return;
    connection.write(bytes).catch(lost);
  };
  try {
    socket.connect(target.port, address);
    await once(socket, "connect").catch((error) => unreachable(target, error));
    socket.on("error", lost).on("message", answer);
    for await (const bytes of connection) socket.send(bytes, (error) => error && lost(error));
    await new Promise((resolve) => setTimeout(resolve, LAST_ANSWERS));
    await connection.close();
  } finally {
    socket.close();
  }
}
