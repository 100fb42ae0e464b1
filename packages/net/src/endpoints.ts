// A listener's socket and protocol, for each transport.
import { toHex } from "@tinsel/core";
import { createDtlsServer, createServer, type DtlsListener } from "@tinsel/ssl";
import { type Address, formatAddress, parseAddress } from "./address.ts";
import { DtlsChannel } from "./dtls-channel.ts";
import { callbackError, socketError } from "./errors.ts";
import { host } from "./host/index.ts";
import type { Binding, DatagramSocket, StreamSocket } from "./host/types.ts";
import type { Handover, ListenOptions } from "./options.ts";
import { type Registry, within } from "./registry.ts";
import { TlsChannel } from "./tls-channel.ts";

/** What a listener needs of its transport. */
export interface Endpoint {
  readonly address: Address;
  /** New handshakes use these options. Bad ones throw, and change nothing. */
  use(options: ListenOptions): void;
  /** Called when the listener starts to close. */
  stopAccepting(): unknown;
  /** Called after draining, and before the remaining connections are closed. */
  handOver?(): Promise<void>;
  /** Called when no connection is left. */
  close?(): unknown;
  restore?: DtlsListener["restore"];
}

/** Listens for TLS. */
export async function tcpEndpoint(registry: Registry, binding: Binding): Promise<Endpoint> {
  let server = createServer(registry.options);
  const accepted = (socket: StreamSocket): void => {
    if (registry.admit(() => socket.remoteAddress)) {
      const channel = registry.add(new TlsChannel(registry, socket));
      channel.begin(server.accept(channel));
    } else socket.destroy();
  };
  const socket = await host().listen(binding, accepted, (error) =>
    registry.report(socketError("MBEDTLS_ERR_NET_ACCEPT_FAILED", "Cannot accept a peer", error)),
  );
  return {
    address: socket.address,
    use(options) {
      server = createServer(options);
    },
    stopAccepting: () => socket.close(),
  };
}

/** Anyone can make up a connection ID, so only this many are looked up at a time. */
const MAX_LOOKUPS = 64;
const HANDOVER_TIMEOUT = 10_000;

/** Listens for DTLS. */
export async function udpEndpoint(registry: Registry, binding: Binding): Promise<Endpoint> {
  let socket: DatagramSocket | undefined;
  /** Who sent the latest datagram, and so whom most are for. */
  let sender: { readonly name: string; readonly address: Address } | undefined;
  const lookups = new Set<string>();
  const failed = (error: unknown): void => registry.report(callbackError("The handover", error));

  async function takeOver(handover: Handover, id: string, datagram: Uint8Array, from: string) {
    const saved = await handover.load(id);
    if (!saved) return;
    await listener.restore(saved, handover.claim);
    listener.receive(datagram, from);
  }

  const listener: DtlsListener = createDtlsServer(registry.options).listen({
    transmit: (datagram, name) =>
      socket?.send(datagram, name === sender?.name ? sender.address : parseAddress(name)),
    accept(engine, address) {
      if (!registry.admit(() => parseAddress(address))) return undefined;
      const channel = registry.add(new DtlsChannel(registry, address, registry.options.now));
      channel.begin(engine);
      return channel;
    },
    stray(connectionId, datagram, from) {
      const { handover } = registry.options;
      if (!handover || !registry.accepting || lookups.size >= MAX_LOOKUPS) return;
      const id = toHex(connectionId);
      if (lookups.has(id)) return;
      lookups.add(id);
      const taking = takeOver(handover, id, new Uint8Array(datagram), from).catch(failed);
      void within(HANDOVER_TIMEOUT, taking).then(() => lookups.delete(id));
    },
  });

  socket = await host().bindUdp(binding, {
    message(datagram, address) {
      sender = { name: formatAddress(address), address };
      listener.receive(datagram, sender.name);
    },
    // DTLS expects loss, and the error does not say which peer it is about.
    undelivered: () => undefined,
  });

  return {
    address: socket.address,
    use: (options) => listener.use(createDtlsServer(options)),
    stopAccepting: () => undefined,
    async handOver() {
      const { handover } = registry.options;
      const saving = [...registry.open].map(async ({ connection }) => {
        if (!handover || !connection?.connectionId?.length) return;
        await handover.save(toHex(connection.connectionId), connection.save());
      });
      await within(HANDOVER_TIMEOUT, Promise.all(saving.map((saved) => saved.catch(failed))));
    },
    close: () => socket?.close(),
    restore: (saved, claim) => listener.restore(saved, claim),
  };
}
