// What the rest of the package needs of a runtime's sockets.
import type { Address } from "../address.ts";

/** What a stream socket reports, never from inside one of its own methods. */
export interface StreamEvents {
  /** The bytes are valid only during the call, unless they and their whole buffer are `given`. */
  received(bytes: Uint8Array, given?: boolean): void;
  /** The peer will send no more. */
  receivedEnd(): void;
  /** Some of the buffered bytes have gone out. */
  wrote(): void;
  /** The socket is of no more use, and has been closed. */
  broke(error: unknown): void;
}

/** A connected stream of bytes. */
export interface StreamSocket {
  readonly remoteAddress: Address;
  /** Bytes written that the system has not taken yet. */
  readonly buffered: number;
  /** Reports to `events` from now on. It is first called in the turn that gave the socket. */
  attach(events: StreamEvents): void;
  /** Lends memory for what the next `write` is given, if the socket has some to spare. */
  allocate?(length: number): Uint8Array | undefined;
  /** Takes the array over. */
  write(bytes: Uint8Array): void;
  pause(): void;
  resume(): void;
  /** Sends FIN. Nothing may be buffered. */
  shutdown(): void;
  /** Lets the process exit while this socket is open. */
  unref(): void;
  /** Closes the socket now. No event follows. */
  destroy(): void;
}

/** What every listening or datagram socket has. */
export interface BoundSocket {
  readonly address: Address;
  close(): void | Promise<void>;
}

/** Where to listen. */
export interface Binding extends Address {
  readonly reusePort?: boolean;
}

/** What a datagram socket reports. */
export interface DatagramEvents {
  message(bytes: Uint8Array, from: Address): void;
  /** A datagram was not delivered. The socket goes on working. */
  undelivered(error: unknown): void;
}

/** A UDP socket. */
export interface DatagramSocket extends BoundSocket {
  /** A connected socket takes no address. A failure is `undelivered`, or silent. */
  send(bytes: Uint8Array, to?: Address): void;
}

/** One runtime's sockets. */
export interface Host {
  listen(
    binding: Binding,
    accepted: (socket: StreamSocket) => void,
    failed: (error: unknown) => void,
  ): Promise<BoundSocket>;
  /** Calls `connected` before the promise resolves, so that no early byte is missed. `signal` gives up the attempt, where the runtime can. */
  connect(
    address: Address,
    connected: (socket: StreamSocket) => void,
    signal: AbortSignal,
  ): Promise<void>;
  /** Both of these take an IP address. */
  bindUdp(binding: Binding, events: DatagramEvents): Promise<DatagramSocket>;
  connectUdp(address: Address, events: DatagramEvents): Promise<DatagramSocket>;
}
