import { EMPTY, fromLatin1, type TinselError } from "@tinsel/core";
import type { OwnerEvents } from "../connection.ts";
import type {
  ConnectionInfo,
  DtlsConnection,
  DtlsHost,
  DtlsPeerEvents,
} from "../connection-types.ts";
import { quietly, sslError } from "../errors.ts";
import type { DatagramTransport, LinkEvents } from "./transport.ts";

/** The ways to a listener's connections. */
export interface Routes {
  readonly host: DtlsHost;
  /** Handshakes by address. One does not displace an open connection until it has finished. */
  readonly pending: Map<string, Route>;
  readonly open: Map<string, Route>;
  /** By connection ID, a character for each byte. */
  readonly byId: Map<string, Route>;
  size: number;
}

function leave(map: Map<string, Route>, key: string, route: Route): void {
  if (map.get(key) === route) map.delete(key);
}

/** One connection of a listener. It keeps the routes current, and passes the events on. */
export class Route implements LinkEvents, OwnerEvents {
  address: string;
  /** These three are set before anything is received. */
  declare connection: DtlsConnection;
  declare transport: DatagramTransport;
  declare events: DtlsPeerEvents;
  readonly #routes: Routes;
  readonly #random: string;
  #id = "";

  constructor(routes: Routes, address: string, random: Uint8Array) {
    this.#routes = routes;
    this.address = address;
    this.#random = fromLatin1(random);
  }

  /** A repeat of the hello that began it is known by its random. */
  beganWith(random: Uint8Array): boolean {
    return this.#random === fromLatin1(random);
  }

  /** Asks the host whether to take the connection, and if so makes it reachable. */
  enter(connection: DtlsConnection, transport: DatagramTransport): boolean {
    const routes = this.#routes;
    const events = routes.host.accept(connection, this.address);
    if (!events || connection.state === "closed") return false;
    this.connection = connection;
    this.transport = transport;
    this.events = events;
    this.#id = fromLatin1(transport.connectionId ?? EMPTY);
    if (this.#id) routes.byId.set(this.#id, this);
    routes.size++;
    return true;
  }

  receive(datagram: Uint8Array, from: string): void {
    this.transport.from = from;
    this.connection.receive(datagram);
  }

  transmit(datagram: Uint8Array): void {
    this.#routes.host.transmit(datagram, this.address);
  }

  connected(info: ConnectionInfo): void {
    const { pending, open, byId } = this.#routes;
    const earlier = open.get(this.address);
    // A restored connection has not shown that the address is still its own.
    const proved = pending.get(this.address) === this;
    leave(pending, this.address, this);
    if (proved || !earlier) open.set(this.address, this);
    if (!info.connectionId) leave(byId, this.#id, this);
    // One with a connection ID may be another device, that had this address before.
    if (proved && earlier && !earlier.connection.info?.connectionId?.length) earlier.displace();
    this.events.connected?.(info);
  }

  /** Ends the connection in favour of a new one from its address (RFC 6347, 4.2.8). */
  displace(): void {
    this.connection[Symbol.dispose]();
    quietly(() =>
      this.failed(sslError("CLIENT_RECONNECT", "The client has started again from the same port.")),
    );
  }

  heardFrom(address: string): void {
    const { open } = this.#routes;
    if (address === this.address || this.connection.state !== "open") return;
    leave(open, this.address, this);
    this.address = address;
    // Addresses can be forged, so a move never takes one from another connection.
    if (!open.has(address)) open.set(address, this);
    this.events.moved?.(address);
  }

  released(): void {
    if (!this.events) return;
    const routes = this.#routes;
    leave(routes.pending, this.address, this);
    leave(routes.open, this.address, this);
    leave(routes.byId, this.#id, this);
    routes.size--;
  }

  renegotiating(): void {
    this.events.renegotiating?.();
  }

  renegotiated(info: ConnectionInfo): void {
    this.events.renegotiated?.(info);
  }

  data(bytes: Uint8Array): void {
    this.events.data?.(bytes);
  }

  ended(): void {
    this.events.ended?.();
  }

  failed(error: TinselError): void {
    this.events.failed?.(error);
  }

  deadline(time: number | undefined): void {
    this.events.deadline?.(time);
  }
}
