import type { Address } from "../address.ts";
import { nodeHost } from "./node.ts";
import type { DatagramEvents, DatagramSocket, Host, StreamEvents, StreamSocket } from "./types.ts";

type Socket = Bun.Socket<BunSocket | undefined>;

// Bun's write copies before it returns, so one buffer that stays in the cache serves every socket.
// It takes the records of the most that Bun reads at once.
const SHARED_SIZE = 528 * 1024;
let shared: Uint8Array | undefined;
let borrower: BunSocket | undefined;

const LONG = 16_384;

class BunSocket implements StreamSocket {
  readonly remoteAddress: Address;
  buffered = 0;
  events: StreamEvents | undefined;
  readonly #socket: Socket;
  /** Bun writes what the system takes, and leaves the rest with us. */
  readonly #unsent: Uint8Array[] = [];
  #ended = false;
  #writing = false;

  constructor(socket: Socket) {
    this.#socket = socket;
    this.remoteAddress = { hostname: socket.remoteAddress ?? "", port: socket.remotePort ?? 0 };
  }

  attach(events: StreamEvents): void {
    this.events = events;
  }

  allocate(length: number): Uint8Array | undefined {
    if (borrower || this.buffered > 0 || length > SHARED_SIZE) return undefined;
    borrower = this;
    shared ??= new Uint8Array(SHARED_SIZE);
    return shared;
  }

  write(bytes: Uint8Array): void {
    const taken = this.buffered > 0 ? 0 : this.#send(bytes);
    const borrowed = borrower === this;
    if (borrowed) borrower = undefined;
    if (taken === bytes.length) return;
    this.#unsent.push(borrowed ? bytes.slice(taken) : bytes.subarray(taken));
    this.buffered += bytes.length - taken;
  }

  #send(bytes: Uint8Array): number {
    this.#writing = true;
    const taken = this.#socket.write(bytes);
    this.#writing = false;
    return Math.max(taken, 0);
  }

  drained(): void {
    const before = this.buffered;
    while (this.buffered > 0) {
      const bytes = this.#unsent[0];
      const taken = this.#send(bytes);
      this.buffered -= taken;
      if (taken < bytes.length) {
        this.#unsent[0] = bytes.subarray(taken);
        break;
      }
      this.#unsent.shift();
    }
    if (this.buffered < before) this.events?.wrote();
  }

  ended(): void {
    if (this.#ended) return;
    this.#ended = true;
    this.events?.receivedEnd();
  }

  closed(error: unknown): void {
    if (this.#writing) {
      queueMicrotask(() => this.closed(error));
      return;
    }
    // Once we have shut down our side, Bun reports the peer's FIN only as a close.
    if (!error) this.ended();
    const { events } = this;
    this.events = undefined;
    events?.broke(error ?? { code: "EPIPE" });
  }

  pause(): void {
    this.#socket.pause();
  }

  resume(): void {
    this.#socket.resume();
  }

  shutdown(): void {
    this.#socket.shutdown();
  }

  unref(): void {
    this.#socket.unref();
  }

  destroy(): void {
    if (borrower === this) borrower = undefined;
    this.events = undefined;
    this.#socket.close();
  }
}

function handlers(
  opened: (socket: StreamSocket) => void,
): Bun.SocketHandler<BunSocket | undefined> {
  return {
    // Bun's types for TCP know only "buffer", of which these bytes need nothing.
    binaryType: "uint8array" as "buffer",
    open(socket) {
      socket.data = new BunSocket(socket);
      opened(socket.data);
    },
    // Each read comes in a new array. Only a long one is worth asking whether its buffer is too.
    data: (socket, bytes) =>
      socket.data?.events?.received(
        bytes,
        bytes.length > LONG && bytes.length === bytes.buffer.byteLength,
      ),
    drain: (socket) => socket.data?.drained(),
    end: (socket) => socket.data?.ended(),
    close: (socket, error) => socket.data?.closed(error),
    error(socket, error) {
      socket.data?.closed(error);
      socket.close();
    },
  };
}

function udpHandlers(events: DatagramEvents) {
  return {
    data: (_: unknown, bytes: Uint8Array, port: number, hostname: string) =>
      events.message(bytes, { hostname, port }),
    // Some versions of Bun leave out the socket that the types promise ahead of the error.
    error: (...args: unknown[]) => events.undelivered(args.at(-1)),
  };
}

function datagramSocket(
  socket: Bun.udp.BaseUDPSocket,
  events: DatagramEvents,
  send: DatagramSocket["send"],
): DatagramSocket {
  return {
    address: { hostname: socket.address.address, port: socket.port },
    send(bytes, to) {
      try {
        send(bytes, to);
      } catch (error) {
        queueMicrotask(() => events.undelivered(error));
      }
    },
    close: () => socket.close(),
  };
}

/** Sockets on `Bun.listen`, `Bun.connect` and `Bun.udpSocket`. */
export const bunHost: Host = {
  async listen(binding, accepted) {
    const listener = Bun.listen({ ...binding, allowHalfOpen: true, socket: handlers(accepted) });
    return {
      address: { hostname: binding.hostname, port: listener.port },
      close: () => listener.stop(),
    };
  },

  async connect(address, connected) {
    await Bun.connect({ ...address, allowHalfOpen: true, socket: handlers(connected) });
  },

  async bindUdp(binding, events) {
    // Only Bun's node:dgram can share a port.
    if (binding.reusePort) return nodeHost.bindUdp(binding, events);
    const socket = await Bun.udpSocket({
      ...binding,
      binaryType: "uint8array",
      socket: udpHandlers(events),
    });
    return datagramSocket(socket, events, (bytes, to) => {
      if (!to) return;
      try {
        socket.send(bytes, to.port, to.hostname);
      } catch {
        // An ICMP error about one peer fails the next send to any other, which also clears it.
        socket.send(bytes, to.port, to.hostname);
      }
    });
  },

  async connectUdp(address, events) {
    const socket = await Bun.udpSocket({
      hostname: address.hostname.includes(":") ? "::" : "0.0.0.0",
      connect: address,
      binaryType: "uint8array",
      socket: udpHandlers(events),
    });
    return datagramSocket(socket, events, (bytes) => socket.send(bytes));
  },
};
