import {
  MBEDTLS_SSL_EARLY_DATA,
  MBEDTLS_SSL_KEYING_MATERIAL_EXPORT,
  MBEDTLS_SSL_PROTO_TLS1_3,
  MBEDTLS_SSL_RENEGOTIATION,
} from "@tinsel/config";
import { checkBytes, copyBytes, EMPTY, nextTurn, wipe } from "@tinsel/core";
import type { Connection, ConnectionInfo, Events } from "./connection-types.ts";
import { alertReceived, cutShort, timedOut } from "./diagnosis.ts";
import { badCall, inRange, quietly, type TlsError, toTlsError, unexpected } from "./errors.ts";
import type { Established } from "./handshake/established.ts";
import { bodyOf, type Handshake, headerLength, Peer } from "./handshake/peer.ts";
import type { CommonOptions } from "./options.ts";
import { notBuilt } from "./requirements.ts";
import type { Settings } from "./settings.ts";
import { traceAlert, traceMessage, traceOutcome } from "./trace.ts";
import type { Transport } from "./transport/transport.ts";
import * as Alert from "./wire/alert-types.ts";
import { ALERT, APPLICATION_DATA, CHANGE_CIPHER_SPEC, HANDSHAKE } from "./wire/content-types.ts";
import { CLIENT_HELLO, HELLO_REQUEST } from "./wire/message-types.ts";
import { messageName } from "./wire/names.ts";
import { Reader } from "./wire/reader.ts";
import { join } from "./wire/writer.ts";

const WARNING = 1;
const FATAL = 2;

/** A client's or a server's handshake. */
export type Role<Options extends CommonOptions> = (peer: Peer<Options>) => Handshake<Established>;

export interface OwnerEvents extends Events {
  /** The connection is over, in whichever way. */
  released?(): void;
}

/** Feeds records to a handshake while one runs, and to the application once one has finished. */
export class TlsConnection<Options extends CommonOptions> implements Connection {
  state: Connection["state"] = "handshaking";
  info: ConnectionInfo | undefined;

  readonly #settings: Settings<Options>;
  readonly #transport: Transport;
  readonly #events: OwnerEvents;
  readonly #role: Role<Options>;
  #established: Established | undefined;
  #error: TlsError | undefined;

  /** These two are there while a handshake runs. */
  #peer: Peer<Options> | undefined;
  #handshake: Handshake<Established> | undefined;
  /** The content type that the handshake waits for, or 0 while it waits for a promise. */
  #wanted = HANDSHAKE;
  /** Data to send when the handshake ends, and early data to deliver then. */
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  readonly #early: Uint8Array[] = [];

  #busy = false;
  #idleRecords = 0;
  #renegotiations = 0;
  #closing = false;
  #sentClose = false;
  #gotClose = false;
  #streamEnded = false;

  constructor(
    settings: Settings<Options>,
    transport: Transport,
    events: OwnerEvents,
    role: Role<Options>,
  ) {
    this.#settings = settings;
    this.#transport = transport;
    this.#events = events;
    this.#role = role;
  }

  /** Starts the first handshake, or goes on from one that finished elsewhere. */
  begin(restored?: Established): this {
    this.run(() => (restored ? this.#finish(restored) : this.#startHandshake()));
    return this;
  }

  /** What there is to save, if nothing is under way. */
  protected get settled(): Established | undefined {
    return this.#peer || this.#closing || this.#gotClose ? undefined : this.#established;
  }

  get handshaking(): boolean {
    return !!this.#peer;
  }

  get #over(): boolean {
    return this.state === "closed" || this.state === "failed";
  }

  receive(bytes: Uint8Array): void {
    if (this.#over || this.#gotClose) return;
    const transport = this.#transport;
    this.run(() => {
      const limit = this.#settings.limits.backlog;
      if (!this.#wanted && transport.backlog > limit) unexpected(`over ${limit} bytes out of turn`);
      transport.push(checkBytes(bytes, "The input"));
    });
    transport.retain();
  }

  receiveEnd(): void {
    this.run(() => {
      this.#streamEnded = true;
    });
  }

  /**
   * Does `action`, takes in whatever input is ready, and transmits. An event that calls back in
   * leaves the input to the outer call.
   */
  protected run(action: () => void): void {
    if (this.#over) return;
    const outermost = !this.#busy;
    this.#busy = true;
    try {
      action();
      do {
        while (outermost && this.#takeInput());
        // Transmitting may bring the peer's answer at once.
        if (!this.#over) this.#transport.flush();
      } while (outermost && this.#takeInput());
      // Behind a promise, close_notify may yet be among the input.
      const drained = outermost && (this.#wanted || !this.#transport.backlog);
      if (drained && this.#streamEnded && !this.#gotClose) throw cutShort(this.#peer);
    } catch (error) {
      this.#fail(toTlsError(error));
    } finally {
      if (outermost) this.#busy = false;
    }
  }

  #takeInput(): boolean {
    const incoming =
      this.#wanted && !this.#over && !this.#gotClose && this.#transport.next(this.#wanted);
    if (!incoming) return false;
    const { type, content } = incoming;
    if (type === APPLICATION_DATA) this.#takeData(content);
    else if (type === HANDSHAKE) this.#takeMessage(content);
    else if (type === ALERT) this.#takeAlert(content);
    else if (type === CHANGE_CIPHER_SPEC) this.#takeChangeCipherSpec(content);
    else unexpected(`a record of type ${type}`);
    return true;
  }

  #takeData(data: Uint8Array): void {
    const peer = this.#peer;
    if (MBEDTLS_SSL_EARLY_DATA && peer?.earlyDataLeft !== undefined) {
      peer.earlyDataLeft -= data.length;
      if (peer.earlyDataLeft < 0) unexpected("more early data than its ticket allows");
    } else if (!this.#established || peer?.unconfirmed) unexpected("data ahead of its Finished");

    if (data.length) this.#idleRecords = 0;
    if (!data.length) this.#countIdle();
    else if (this.#established) this.#events.data?.(data);
    else if (this.#events.earlyData) this.#events.earlyData(data);
    else this.#early.push(data);
  }

  #takeMessage(message: Uint8Array): void {
    const settings = this.#settings;
    const peer = this.#peer;
    const [type] = message;
    const isRequest = type === HELLO_REQUEST && settings.isClient;
    traceMessage(settings, "<", type, message.length - headerLength(settings));
    if (isRequest) bodyOf(settings, message).end();
    // A HelloRequest may cross our own hello, and is then passed over (RFC 5246, 7.4.1.1).
    if (!peer || (isRequest && peer.version !== "1.3")) {
      this.#countIdle();
      if (!peer) this.#takeLateMessage(message);
    } else if (this.#wanted === HANDSHAKE) this.#step((handshake) => handshake.next(message));
    else unexpected(`${messageName(type)} in place of ChangeCipherSpec`);
  }

  /** A message that comes while no handshake runs. */
  #takeLateMessage(message: Uint8Array): void {
    const { isClient } = this.#settings;
    const [type] = message;
    if (MBEDTLS_SSL_PROTO_TLS1_3 && this.#established?.receive) {
      const session = this.#established.receive(type, bodyOf(this.#settings, message));
      if (session) this.#events.session?.(session);
    } else if (type !== (isClient ? HELLO_REQUEST : CLIENT_HELLO)) {
      unexpected(`${messageName(type)} after the handshake`);
    } else if (MBEDTLS_SSL_RENEGOTIATION && this.#mayRenegotiate()) {
      this.#startHandshake(isClient ? undefined : message);
    } else {
      this.#sendAlert(WARNING, Alert.NO_RENEGOTIATION);
      this.#transport.endHandshake?.();
    }
  }

  #takeChangeCipherSpec(content: Uint8Array): void {
    const due = this.#wanted === CHANGE_CIPHER_SPEC;
    if (content.length !== 1 || content[0] !== 1 || !(due || this.#peer?.version === "1.3")) {
      unexpected("ChangeCipherSpec out of turn");
    }
    if (due) this.#step((handshake) => handshake.next());
    else this.#countIdle();
  }

  #takeAlert(content: Uint8Array): void {
    const body = new Reader(content, "peer's alert");
    const level = body.uint(1);
    const alert = body.end(body.uint(1));
    const peer = this.#peer;
    traceAlert(this.#settings, "<", alert);
    // In TLS 1.3 the level means nothing (RFC 8446, section 6).
    const tls13 = (peer?.version ?? this.info?.version) === "1.3";
    if (alert === Alert.CLOSE_NOTIFY) this.#takeClose();
    else if (tls13 ? alert !== Alert.USER_CANCELED : level !== WARNING) {
      this.#fail(alertReceived(alert, peer), true);
    } else {
      this.#countIdle();
      const declined = alert === Alert.NO_RENEGOTIATION && this.#established && !peer?.version;
      if (declined) this.#endHandshake();
    }
  }

  #takeClose(): void {
    if (!this.#established || this.#peer?.unconfirmed) {
      this.#fail(cutShort(this.#peer), true);
      return;
    }
    this.#gotClose = true;
    if (this.#sentClose) this.#release("closed");
    else if (this.#peer) this.#endHandshake();
    this.#events.ended?.();
  }

  #countIdle(): void {
    const limit = this.#settings.limits.idleRecords;
    if (++this.#idleRecords > limit) unexpected(`over ${limit} records in a row without data`);
  }

  #mayRenegotiate(): boolean {
    const { options, limits } = this.#settings;
    const secure = options.renegotiation && this.#established?.tls12?.secureRenegotiation;
    return !!secure && !this.#closing && this.#renegotiations < limits.renegotiations;
  }

  #startHandshake(firstMessage?: Uint8Array): void {
    const previous = this.#established?.tls12;
    if (previous) this.#renegotiations++;
    this.#peer = new Peer(this.#settings, this.#transport, previous);
    this.#peer.unread = firstMessage;
    this.#handshake = this.#role(this.#peer);
    if (MBEDTLS_SSL_RENEGOTIATION && previous) this.#events.renegotiating?.();
    if (!this.#over) this.#step((handshake) => handshake.next());
  }

  #step(
    advance: (handshake: Handshake<Established>) => ReturnType<Handshake<Established>["next"]>,
  ): void {
    const peer = this.#peer;
    this.#wanted = HANDSHAKE;
    const step = advance(this.#handshake as Handshake<Established>);
    // A callback inside that step may have ended the connection.
    if (this.#over) {
      peer?.dispose();
      this.#transport.dispose();
      if (step.done) wipe(...step.value.secrets);
    } else if (step.done) this.#finish(step.value);
    else if (typeof step.value === "number") this.#wanted = step.value;
    else {
      this.#wanted = 0;
      (step.value ?? nextTurn()).then(
        (value) => this.run(() => this.#step((handshake) => handshake.next(value))),
        (error) => this.run(() => this.#step((handshake) => handshake.throw(error))),
      );
    }
  }

  #finish(established: Established): void {
    const events = this.#events;
    const before = this.#established;
    const { info, session } = established;
    established.session = undefined;
    wipe(...(before?.secrets ?? []));
    this.#established = established;
    this.#transport.maxIn = this.#peer?.maxIn ?? this.#transport.maxIn;
    this.state = "open";
    this.info = info;
    traceOutcome(this.#settings, info);
    this.#endHandshake();
    if (before) events.renegotiated?.(info);
    else events.connected?.(info);
    if (session && !this.#error) events.session?.(session);
    for (const data of this.#early.splice(0)) if (!this.#over) events.data?.(data);
  }

  /** Puts the handshake away, finished or declined, and sends what waited for that. */
  #endHandshake(): void {
    this.#dropHandshake();
    this.#transport.endHandshake?.();
    for (const data of this.#held.splice(0)) this.#sendData(data);
    this.#heldBytes = 0;
    if (this.#closing) this.#sendClose();
  }

  #dropHandshake(): void {
    // A paused task wipes its own secrets as it unwinds.
    if (!this.#wanted) this.#handshake?.return(undefined as never);
    this.#peer?.dispose();
    this.#peer = undefined;
    this.#handshake = undefined;
    this.#wanted = HANDSHAKE;
  }

  #checkWritable(): void {
    if (this.#error) throw this.#error;
    if (this.#closing || this.#over) badCall("The connection is closed.");
  }

  send(bytes: Uint8Array): void {
    this.#checkWritable();
    if (!checkBytes(bytes, "The data").length) return;
    this.#transport.checkSize?.(bytes.length);
    if (this.#established && !this.#peer) this.run(() => this.#sendData(bytes));
    else this.#hold(bytes);
  }

  #hold(bytes: Uint8Array): void {
    if (this.#heldBytes > this.#settings.limits.backlog) {
      badCall("Too much data is waiting for the handshake to finish.");
    }
    this.#heldBytes += bytes.length;
    this.#held.push(copyBytes(bytes));
  }

  #sendData(data: Uint8Array): void {
    this.#idleRecords = 0;
    this.#established?.beforeData?.();
    this.#transport.sendRecord(APPLICATION_DATA, data);
  }

  #sendAlert(level: number, alert: number): void {
    if (this.#sentClose) return;
    traceAlert(this.#settings, ">", alert);
    this.#transport.sendRecord(ALERT, join([level, alert]));
  }

  close(): void {
    this.#closing = true;
    const waits = this.#peer && (this.#established || this.#heldBytes);
    if (!waits) this.run(() => this.#sendClose());
  }

  #sendClose(): void {
    this.#sendAlert(WARNING, Alert.CLOSE_NOTIFY);
    this.#sentClose = true;
    if (this.#established && !this.#gotClose) return;
    this.#transport.flush();
    this.#release("closed");
  }

  timeOut(): void {
    this.#fail(timedOut(this.#peer), true);
  }

  #ready(): Established {
    if (this.#error) throw this.#error;
    return this.#established ?? badCall("The connection is not open.");
  }

  updateKeys(askPeer = false): void {
    this.#checkWritable();
    const established = this.#ready();
    if (!(MBEDTLS_SSL_PROTO_TLS1_3 && established.updateKeys)) notBuilt("KeyUpdate");
    this.run(() => established.updateKeys?.(askPeer));
  }

  renegotiate(): void {
    this.#checkWritable();
    if (!(MBEDTLS_SSL_RENEGOTIATION && this.#mayRenegotiate())) {
      notBuilt(
        "renegotiation: it takes TLS 1.2, the `renegotiation` option and a peer with RFC 5746",
      );
    }
    if (this.#peer || this.#gotClose) return;
    this.run(() => {
      if (this.#settings.isClient) return this.#startHandshake();
      traceMessage(this.#settings, ">", HELLO_REQUEST, 0);
      this.#transport.sendMessage(HELLO_REQUEST, EMPTY);
    });
  }

  exportKeyingMaterial(label: string, length: number, context?: Uint8Array): Uint8Array {
    if (!MBEDTLS_SSL_KEYING_MATERIAL_EXPORT) notBuilt("exporter");
    inRange("length", length, 1, 8160);
    return this.#ready().exportKey(
      `${label}`,
      length,
      context && checkBytes(context, "The context"),
    );
  }

  #fail(error: TlsError, silently?: boolean): void {
    if (this.#over) return;
    this.#error = error;
    this.state = "failed";
    if (error.alert) this.#established?.forget?.();
    // The first error is the one to report.
    quietly(() => {
      if (silently || this.#streamEnded) return;
      this.#sendAlert(FATAL, error.alert ?? Alert.INTERNAL_ERROR);
      this.#transport.flush();
    });
    this.#release("failed");
    quietly(() => this.#events.failed?.(error));
  }

  #release(state: "closed" | "failed"): void {
    this.state = state;
    this.#dropHandshake();
    wipe(...(this.#established?.secrets ?? []), ...this.#held.splice(0));
    this.#established = undefined;
    this.#events.released?.();
    quietly(() => this.#transport.dispose());
  }

  [Symbol.dispose](): void {
    if (!this.#over) this.#release("closed");
  }
}
