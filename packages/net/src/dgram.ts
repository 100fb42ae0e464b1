// DTLS in the shape of a node:dgram socket, which is what the coap package runs on.
import type { Socket } from "node:dgram";
import type { AddressInfo } from "node:net";
import { concatAll, toBytes } from "@tinsel/core";
import type { Address } from "./address.ts";
import { builtin } from "./builtin.ts";
import { Connection } from "./connection.ts";
import { notify } from "./errors.ts";
import type { Listener } from "./listen.ts";

/** What a `message` event says of the sender, and so what `coap` gives as `request.rsinfo`. */
export interface DtlsRemoteInfo extends AddressInfo {
  readonly size: number;
  /** Tells who the peer is, by `pskIdentity` or `peerCertificates`. */
  readonly connection: Connection;
}

function addressInfo({ hostname, port }: Address): AddressInfo {
  return { address: hostname, port, family: hostname.includes(":") ? "IPv6" : "IPv4" };
}

/** The forms of `socket.send(message[, offset, length][, port][, address][, callback])`. */
function readSend(message: string | Uint8Array | Uint8Array[], rest: unknown[]) {
  const whole = Array.isArray(message)
    ? concatAll(message.map((part) => toBytes(part)))
    : toBytes(message);
  const numbers = rest.filter((value) => typeof value === "number");
  const [offset, length] = numbers.length >= 2 ? numbers.splice(0, 2) : [0, whole.length];
  return {
    bytes: whole.subarray(offset, offset + length),
    name: rest.find((value) => typeof value === "string"),
    done: rest.find((value) => typeof value === "function") as
      | ((error: unknown, sent?: number) => void)
      | undefined,
  };
}

/**
 * A DTLS listener or connection as a `node:dgram` socket, for `coap`'s `server.listen(socket)` and
 * `new Agent({ socket })`. It does all the accepting and reading, and closing it closes `source`.
 *
 * A listener's peers are named `address%n`, where `n` counts sessions. So a name stays good when a
 * device moves, and an answer meant for one session never goes to a later one at the same address.
 */
export function toDgramSocket(source: Listener | Connection): Socket {
  const single = source instanceof Connection ? source : undefined;
  const local = source instanceof Connection ? { hostname: "0.0.0.0", port: 0 } : source;
  const peers = new Map<string, Connection>();
  let sessions = 0;
  let delivering: Connection | undefined;

  // coap answers duplicates from its cache only on a real dgram socket, so this is one, never bound.
  const socket = builtin("node:dgram").createSocket("udp4");
  const closeUnbound = socket.close.bind(socket);

  async function relay(connection: Connection): Promise<void> {
    const { hostname, port } = connection.remoteAddress;
    const info = addressInfo({ hostname: single ? hostname : `${hostname}%${++sessions}`, port });
    peers.set(info.address, connection);
    try {
      for (let bytes = await connection.read(); bytes; bytes = await connection.read()) {
        const message = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
        delivering = connection;
        notify(() => socket.emit("message", message, { ...info, size: bytes.length, connection }));
        delivering = undefined;
      }
    } catch (error) {
      // A listener tells its `onEvent` how each connection ended.
      if (single) notify(() => socket.emit("error", error));
    }
    await (single ? connection.close() : connection.closed);
    peers.delete(info.address);
  }

  function send(message: string | Uint8Array | Uint8Array[], ...rest: unknown[]): void {
    const { bytes, name, done } = readSend(message, rest);
    // coap leaves the address out when it refuses the message that it is being given.
    const connection = single ?? (name === undefined ? delivering : peers.get(name));
    // What is sent to a device that has left is lost, as any datagram may be.
    const sent = connection?.write(bytes) ?? Promise.resolve();
    sent.then(
      () => notify(done, null, bytes.length),
      (error) => notify(done, error),
    );
  }

  void (async () => {
    if (source instanceof Connection) await relay(source);
    else for await (const connection of source) void relay(connection);
  })();

  return Object.assign(socket, {
    send,
    address: () => addressInfo(local),
    close(done?: () => void) {
      void source.close().then(() => closeUnbound(done));
      return socket;
    },
  });
}
