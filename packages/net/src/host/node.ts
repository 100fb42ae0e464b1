import type { Socket as UdpSocket } from "node:dgram";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { Address } from "../address.ts";
import { builtin } from "../builtin.ts";
import type {
  Binding,
  DatagramEvents,
  DatagramSocket,
  Host,
  StreamEvents,
  StreamSocket,
} from "./types.ts";

const BACKLOG = 4096;
/** Room for a burst of handshakes. The system grants less if its own limit is lower. */
const RECEIVE_QUEUE = 4 * 2 ** 20;
/** The largest DTLS record, with its header and a connection ID. */
const LARGEST_RECORD = 16_384 + 2048 + 13 + 255;

function sizeReceiveBuffer(socket: UdpSocket): void {
  try {
    // Deno tells the system nothing, and allocates an array of this size for every datagram.
    socket.setRecvBufferSize("Deno" in globalThis ? LARGEST_RECORD : RECEIVE_QUEUE);
  } catch {
    // Some systems refuse what Linux trims, and then their default does.
  }
}

type SocketLike = Duplex &
  Partial<Pick<Socket, "remoteAddress" | "remotePort" | "setNoDelay" | "unref">>;

/** A `node:net` socket, or any other Duplex of bytes. */
export class NodeSocket implements StreamSocket {
  readonly remoteAddress: Address;
  buffered = 0;
  readonly #stream: SocketLike;
  #events: StreamEvents | undefined;

  constructor(stream: SocketLike) {
    this.#stream = stream;
    this.remoteAddress = { hostname: stream.remoteAddress ?? "", port: stream.remotePort ?? 0 };
    stream.allowHalfOpen = true;
    stream.setNoDelay?.(true);
    stream.on("data", (bytes: Uint8Array) => this.#events?.received(bytes));
    stream.on("end", () => this.#events?.receivedEnd());
    stream.on("error", (error) => this.#fail(error));
    stream.on("close", () => this.#fail({ code: "EPIPE" }));
  }

  attach(events: StreamEvents): void {
    this.#events = events;
    this.resume();
  }

  write(bytes: Uint8Array): void {
    this.buffered += bytes.length;
    this.#stream.write(bytes, (error) => {
      if (error) return this.#fail(error);
      this.buffered -= bytes.length;
      this.#events?.wrote();
    });
  }

  pause(): void {
    this.#stream.pause();
  }

  resume(): void {
    this.#stream.resume();
  }

  shutdown(): void {
    this.#stream.end();
  }

  unref(): void {
    this.#stream.unref?.();
  }

  #fail(error: unknown): void {
    const events = this.#events;
    this.destroy();
    events?.broke(error);
  }

  destroy(): void {
    this.#events = undefined;
    this.#stream.destroy();
  }
}

function openUdp(
  { hostname, reusePort }: Binding,
  events: DatagramEvents,
  open: (socket: UdpSocket, ready: (error?: Error) => void) => void,
): Promise<DatagramSocket> {
  const type = hostname.includes(":") ? "udp6" : "udp4";
  const socket = builtin("node:dgram").createSocket({
    type,
    reusePort,
    // Every address is numeric. Answering at once saves each send a turn, and lets Deno's refusal of
    // a permission be caught.
    lookup: (address, _, found) => found(null, address, type === "udp6" ? 6 : 4),
  });
  return new Promise((resolve, reject) => {
    const refuse = (error: unknown): void => {
      socket.close();
      reject(error);
    };
    socket.once("error", refuse);
    try {
      open(socket, (error) => {
        if (error) return refuse(error);
        socket.off("error", refuse);
        resolve(datagramSocket(socket, events));
      });
    } catch (error) {
      refuse(error);
    }
  });
}

/** On Bun an ICMP error about one peer fails the next send to any other, so a failure is retried. */
function sendTo(
  socket: UdpSocket,
  bytes: Uint8Array,
  { hostname, port }: Address,
  sent: (error: Error | null) => void,
): void {
  socket.send(bytes, port, hostname, (error) => {
    if (error) socket.send(bytes, port, hostname, sent);
    else sent(null);
  });
}

function datagramSocket(socket: UdpSocket, events: DatagramEvents): DatagramSocket {
  let sending = 0;
  let closing: (() => void) | undefined;
  const sent = (error: Error | null): void => {
    if (error) events.undelivered(error);
    if (--sending === 0) closing?.();
  };
  sizeReceiveBuffer(socket);
  socket.on("error", (error) => events.undelivered(error));
  socket.on("message", (bytes, { address, port }) => {
    if (!closing) events.message(bytes, { hostname: address, port });
  });
  const { address: hostname, port } = socket.address();
  return {
    address: { hostname, port },
    send(bytes, to) {
      if (closing) return;
      sending++;
      try {
        if (to) sendTo(socket, bytes, to, sent);
        else socket.send(bytes, sent);
      } catch (error) {
        queueMicrotask(() => sent(error as Error));
      }
    },
    // Closing at once would drop datagrams that are still queued, such as a last close_notify.
    close: () =>
      new Promise((resolve) => {
        closing = () => socket.close(resolve);
        if (sending === 0) closing();
      }),
  };
}

/** Sockets on `node:net` and `node:dgram`. */
export const nodeHost: Host = {
  listen: ({ hostname, port, reusePort }, accepted, failed) =>
    new Promise((resolve, reject) => {
      const server = builtin("node:net").createServer((socket) => accepted(new NodeSocket(socket)));
      server.once("error", reject);
      server.listen({ host: hostname, port, reusePort, backlog: BACKLOG }, () => {
        server.on("error", failed);
        resolve({
          address: { hostname, port: (server.address() as AddressInfo).port },
          close: () => void server.close(),
        });
      });
    }),

  connect: ({ hostname, port }, connected, signal) =>
    new Promise((resolve, reject) => {
      const socket = builtin("node:net").connect({ host: hostname, port, signal }, () => {
        connected(new NodeSocket(socket));
        resolve();
      });
      socket.once("error", reject);
    }),

  bindUdp: (binding, events) =>
    openUdp(binding, events, (socket, ready) =>
      socket.bind(binding.port, binding.hostname, () => ready()),
    ),

  connectUdp(address, events) {
    // Deno's connect() only notes the address, and lets anyone's datagrams in.
    const family = address.hostname.includes(":") ? "ipv6" : "ipv4";
    const peer = new (builtin("node:net").BlockList)();
    peer.addAddress(address.hostname.replace(/%.*/, ""), family);
    const isPeer = ({ hostname, port }: Address): boolean =>
      port === address.port &&
      (hostname === address.hostname || peer.check(hostname.replace(/%.*/, ""), family));
    const message: DatagramEvents["message"] = (bytes, from) => {
      if (isPeer(from)) events.message(bytes, from);
    };
    return openUdp(address, { ...events, message }, (socket, ready) =>
      socket.connect(address.port, address.hostname, ready),
    );
  },
};
