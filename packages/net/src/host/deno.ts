import type { Address } from "../address.ts";
import { optional } from "../errors.ts";
import { AwaitedSocket } from "./awaited.ts";
import { nodeHost } from "./node.ts";
import type { Binding, Host, StreamSocket } from "./types.ts";

interface Conn {
  readonly remoteAddr: Address;
  read(buffer: Uint8Array): Promise<number | null>;
  write(bytes: Uint8Array): Promise<number>;
  setNoDelay(noDelay: boolean): void;
  closeWrite(): Promise<void>;
  unref(): void;
  close(): void;
}

interface Listener {
  readonly addr: Address;
  accept(): Promise<Conn>;
  close(): void;
}

declare const Deno: {
  listen(options: Binding & { tcpBacklog: number }): Listener;
  connect(options: Address & { signal: AbortSignal }): Promise<Conn>;
};

// A read that waits holds its buffer. So an idle connection waits with a small one, and borrows a
// large one only after a read has filled what it had.
const SMALL = 2048;
const LARGE = 131_072;
const MAX_SPARE = 16;
const spareSmall: Uint8Array[] = [];
const spareLarge: Uint8Array[] = [];

// Writing into memory that is in the cache saves more than the copy of a short write costs.
const LENT_FROM = 16_384;
const LENT = LARGE + 2048;
const spareLent: Uint8Array[] = [];

const BACKLOG = 4096;
const ACCEPT_RETRY = 100;
/** How `accept` fails for a connection that went wrong while it waited, as accept(2) lists them. */
const PEER_LEFT = [
  "ENOTCONN",
  "ECONNABORTED",
  "ECONNRESET",
  "EPROTO",
  "EHOSTUNREACH",
  "ENETUNREACH",
];

class DenoSocket extends AwaitedSocket {
  protected readonly readEndsAfterFailedWrite = true;
  readonly #conn: Conn;
  #moreIsLikely = false;
  #lent: Uint8Array | undefined;

  constructor(conn: Conn) {
    const { hostname, port } = conn.remoteAddr;
    super({ hostname, port });
    this.#conn = conn;
    try {
      conn.setNoDelay(true);
    } catch {
      // The peer has gone already, which the first read reports.
    }
  }

  protected async read(): Promise<void> {
    const spare = this.#moreIsLikely ? spareLarge : spareSmall;
    const buffer = spare.pop() ?? new Uint8Array(this.#moreIsLikely ? LARGE : SMALL);
    const length = await this.#conn.read(buffer);
    this.#moreIsLikely = length === buffer.length;
    if (length === null) this.deliver(undefined);
    // What an earlier read left behind the end came from another connection.
    else if (2 * length > LARGE)
      return this.deliver(buffer.fill(0, length).subarray(0, length), true);
    else this.deliver(buffer.subarray(0, length));
    if (spare.length < MAX_SPARE) spare.push(buffer);
  }

  allocate(length: number): Uint8Array | undefined {
    if (this.#lent || this.buffered > 0 || length < LENT_FROM || length > LENT) return undefined;
    this.#lent = spareLent.pop() ?? new Uint8Array(LENT);
    return this.#lent;
  }

  protected send(bytes: Uint8Array): Promise<number> {
    const lent = this.#lent;
    const sending = this.#conn.write(bytes);
    if (!lent) return sending;
    return sending.then((taken) => {
      if (taken < this.buffered) return taken;
      this.#lent = undefined;
      if (spareLent.length < MAX_SPARE) spareLent.push(lent);
      return taken;
    });
  }

  shutdown(): void {
    optional(this.#conn.closeWrite());
  }

  unref(): void {
    this.#conn.unref();
  }

  protected release(): void {
    this.#conn.close();
  }
}

/** Sockets on `Deno.listen` and `Deno.connect`. Deno's own UDP is unstable, so that is Node's. */
export const denoHost: Host = {
  async listen(binding, accepted, failed) {
    // Deno's own reusePort is unstable, and without a flag it ends the process.
    if (binding.reusePort) return nodeHost.listen(binding, accepted, failed);
    const listener = Deno.listen({ ...binding, tcpBacklog: BACKLOG });
    let open = true;
    const acceptAll = async (): Promise<void> => {
      while (open) {
        let socket: StreamSocket;
        try {
          socket = new DenoSocket(await listener.accept());
        } catch (error) {
          if (!open) return;
          // To pause for one peer's doing would let anyone stall the listener.
          if (PEER_LEFT.includes(`${(error as { code?: string }).code}`)) continue;
          // Out of descriptors, most likely, and to try again at once would spin.
          failed(error);
          await new Promise((resolve) => setTimeout(resolve, ACCEPT_RETRY));
          continue;
        }
        accepted(socket);
      }
    };
    const accepting = acceptAll();
    return {
      address: { hostname: binding.hostname, port: listener.addr.port },
      close() {
        open = false;
        listener.close();
        return accepting;
      },
    };
  },

  async connect(address, connected, signal) {
    connected(new DenoSocket(await Deno.connect({ ...address, signal })));
  },

  bindUdp: (binding, events) => nodeHost.bindUdp(binding, events),
  connectUdp: (address, events) => nodeHost.connectUdp(address, events),
};
