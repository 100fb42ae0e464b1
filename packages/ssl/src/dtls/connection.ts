import { MBEDTLS_SSL_CONTEXT_SERIALIZATION } from "@tinsel/config";
import { type OwnerEvents, type Role, TlsConnection } from "../connection.ts";
import type { DtlsConnection } from "../connection-types.ts";
import { badCall } from "../errors.ts";
import type { CommonOptions } from "../options.ts";
import { notBuilt } from "../requirements.ts";
import type { Settings } from "../settings.ts";
import { writeContext } from "./context.ts";
import type { DatagramTransport, LinkEvents } from "./transport.ts";

/** A connection over datagrams: it also has a timer, and can be saved. */
export class DatagramConnection<Options extends CommonOptions>
  extends TlsConnection<Options>
  implements DtlsConnection
{
  readonly #transport: DatagramTransport;
  readonly #settings: Settings;
  readonly #events: LinkEvents;

  constructor(
    settings: Settings<Options>,
    transport: DatagramTransport,
    events: LinkEvents & OwnerEvents,
    role: Role<Options>,
  ) {
    super(settings, transport, events, role);
    this.#transport = transport;
    this.#settings = settings;
    this.#events = events;
  }

  get deadline(): number | undefined {
    return this.#transport.deadline;
  }

  get maxMessageSize(): number {
    return this.#transport.maxMessageSize;
  }

  tick(): void {
    this.run(() => this.#transport.retransmit() || this.timeOut());
  }

  save(): Uint8Array {
    if (!MBEDTLS_SSL_CONTEXT_SERIALIZATION) notBuilt("context serialization");
    // Inside an event, the last flight may not have left yet.
    this.#transport.flush();
    const state = this.deadline === undefined ? this.settled?.tls12 : undefined;
    if (!state) badCall("Only an open connection with no handshake under way can be saved.");
    const saved = writeContext(this.#settings, state, this.#transport, this.#events.address);
    this[Symbol.dispose]();
    return saved;
  }
}
