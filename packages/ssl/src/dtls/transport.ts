import {
  MBEDTLS_SSL_DTLS_MAX_BUFFERING,
  MBEDTLS_SSL_IN_CONTENT_LEN,
  MBEDTLS_SSL_OUT_CONTENT_LEN,
} from "@tinsel/config";
import { copyBytes } from "@tinsel/core";
import type { Events } from "../connection-types.ts";
import { abort, badCall } from "../errors.ts";
import { type Protection, plaintext } from "../record/protection.ts";
import {
  badFirstRecord,
  checkRecordSize,
  type Incoming,
  type Transport,
} from "../transport/transport.ts";
import { BAD_RECORD_MAC, CLOSE_NOTIFY } from "../wire/alert-types.ts";
import {
  ALERT,
  APPLICATION_DATA,
  CHANGE,
  CHANGE_CIPHER_SPEC,
  HANDSHAKE,
} from "../wire/content-types.ts";
import { FINISHED } from "../wire/message-types.ts";
import { Flight } from "./flight.ts";
import { Outbox } from "./outbox.ts";
import { Reassembly } from "./reassembly.ts";
import { Receiver } from "./receiver.ts";
import {
  type DtlsRecord,
  detach,
  type Fragment,
  readFragments,
  readRecord,
  writeFragment,
} from "./records.ts";
import { Sender } from "./sender.ts";
import type { DatagramSettings } from "./settings.ts";

/** The most records that are kept for when their keys, or the peer's Finished, have come. */
const MAX_EARLY_RECORDS = 16;
/** What CBC with SHA-384 and a padded connection ID of 32 bytes add to a record. */
const ANY_OVERHEAD = 128;

export interface LinkEvents extends Events {
  /** On a listener: the peer's address. */
  readonly address?: string;
  /** The newest record yet is authentic, has our connection ID, and came from this address. */
  heardFrom?(address: string): void;
}

/** What is kept only while a handshake runs. */
export interface Exchange {
  readonly reassembly: Reassembly;
  nextToSend: number;
  /** Whether the peer's ChangeCipherSpec has come, and whether its keys have then changed. */
  changeSeen?: boolean;
  changed?: boolean;
  readonly nextEpoch: DtlsRecord[];
  /** Data under the new keys that overtook Finished. */
  readonly data: Incoming[];
}

/** DTLS records over datagrams, which may be lost, repeated, reordered or forged. */
export class DatagramTransport implements Transport {
  maxIn: number = MBEDTLS_SSL_IN_CONTENT_LEN;
  maxOut: number = MBEDTLS_SSL_OUT_CONTENT_LEN;
  /** What does not fit is dropped, as the network might have, so there is never too much. */
  readonly backlog = 0;
  readonly connectionId: Uint8Array | undefined;
  sender: Sender = new Sender(0, plaintext);
  receiver: Receiver = new Receiver(0, plaintext);
  /** Where the next datagram comes from, on a listener. */
  from: string | undefined;

  readonly #settings: DatagramSettings;
  readonly #events: LinkEvents;
  readonly #outbox: Outbox;
  #input: DtlsRecord[] = [];
  #inputBytes = 0;
  #borrowed = false;
  #ready: Incoming[] = [];
  #exchange: Exchange | undefined;
  #flight: Flight | undefined;
  /** The epoch before, for as long as a flight may need it. */
  #oldSender: Sender | undefined;
  #announced: number | undefined;
  #badMacs = 0;
  /** One datagram draws one flight at most. */
  #echoed = false;

  constructor(settings: DatagramSettings, events: LinkEvents, connectionId?: Uint8Array) {
    this.#settings = settings;
    this.#events = events;
    this.#outbox = new Outbox(settings.common.options.packing !== false);
    this.connectionId = connectionId;
  }

  get deadline(): number | undefined {
    return this.#flight?.deadline;
  }

  get maxMessageSize(): number {
    const { sender } = this;
    return Math.max(
      0,
      sender.room(this.#settings.mtu - (sender.epoch ? 0 : ANY_OVERHEAD), this.maxOut),
    );
  }

  /** The handshake under way, or a new one whose messages are numbered from `first`. */
  exchange(first = 0): Exchange {
    this.#exchange ??= {
      reassembly: new Reassembly(first, this.#settings.common.limits.handshakeMessage),
      nextToSend: first,
      nextEpoch: [],
      data: [],
    };
    return this.#exchange;
  }

  push(datagram: Uint8Array): void {
    const first = !this.#input.length;
    if (first) this.#inputBytes = 0;
    if (this.#inputBytes > MBEDTLS_SSL_DTLS_MAX_BUFFERING) return;
    this.#inputBytes += datagram.length;
    this.#echoed = false;
    this.#borrowed ||= first;
    const bytes = first ? datagram : copyBytes(datagram);
    for (let at = 0; ; ) {
      const record = readRecord(bytes, at, this.connectionId?.length ?? 0, this.from);
      if (!record) return;
      this.#input.push(record);
      at = record.end;
    }
  }

  retain(): void {
    if (this.#borrowed) this.#input = this.#input.map(detach);
    this.#borrowed = false;
  }

  next(wanted: number): Incoming | undefined {
    for (;;) {
      const due = this.#ready.shift() ?? this.#takeDue(wanted);
      if (due) return due;
      const record = this.#input.shift();
      if (!record) return undefined;
      const incoming = this.#open(record);
      if (incoming) this.#sort(incoming);
    }
  }

  /** What the handshake waits for, if it has come. */
  #takeDue(wanted: number): Incoming | undefined {
    const exchange = this.#exchange;
    if (wanted === CHANGE_CIPHER_SPEC) {
      return exchange?.changeSeen ? { type: wanted, content: CHANGE } : undefined;
    }
    const content = exchange?.reassembly.take();
    if (content && this.#flight) this.#flight.answered = true;
    return content && { type: HANDSHAKE, content };
  }

  #open(record: DtlsRecord): Incoming | undefined {
    const { receiver } = this;
    const exchange = this.#exchange;
    if (record.epoch === receiver.epoch + 1 && exchange && !exchange.changed) {
      keep(exchange.nextEpoch, detach(record), (kept) => kept.fragment.length);
    }
    if (!receiver.admits(record)) return undefined;
    const newest = record.sequence > receiver.top;
    const incoming = receiver.open(record);
    if (!incoming) return this.#forged(record);
    if (record.epoch) checkRecordSize(incoming.content.length, this.maxIn);
    if (newest && record.connectionId && record.from) this.#events.heardFrom?.(record.from);
    return incoming;
  }

  #forged({ epoch, type, from }: DtlsRecord): undefined {
    const limit = this.#settings.common.options.badMacLimit;
    // To keep silent about a wrong key would leave the peer guessing until it times out.
    const couldBeFinished =
      type !== APPLICATION_DATA &&
      type !== ALERT &&
      from === this.#events.address &&
      !this.#input.length;
    if (epoch === 1 && this.#exchange?.changed && this.receiver.top < 0 && couldBeFinished) {
      abort(BAD_RECORD_MAC, badFirstRecord());
    }
    if (++this.#badMacs === limit) abort(BAD_RECORD_MAC, `${limit} records were not authentic.`);
    return undefined;
  }

  #sort(incoming: Incoming): void {
    const { type, content } = incoming;
    const exchange = this.#exchange;
    if (type === HANDSHAKE) {
      for (const fragment of readFragments(content)) this.#takeFragment(fragment);
    } else if (type === CHANGE_CIPHER_SPEC) {
      if (exchange && content.length === 1 && content[0] === 1) exchange.changeSeen = true;
    } else if (type === ALERT) {
      // A close_notify must not overtake Finished, or the data that waits for that.
      if (exchange?.changed && content[1] === CLOSE_NOTIFY)
        keep(exchange.data, incoming, sizeOfContent);
      else if (content.length === 2) this.#ready.push(incoming);
    } else if (type === APPLICATION_DATA && this.receiver.epoch) {
      if (exchange?.changed) keep(exchange.data, incoming, sizeOfContent);
      else this.#ready.push(incoming);
      // A peer that sends data under these keys has our last flight.
      if (!exchange) this.#forgetFlight();
    }
  }

  #takeFragment(fragment: Fragment): void {
    const flight = this.#flight;
    const { type, sequence, offset } = fragment;
    // Only a change of keys leads to Finished, so any other is a repeat from the last handshake.
    const stale = type === FINISHED && !this.#exchange?.changed;
    const repeated = stale ? !this.#exchange : this.#exchange && sequence === flight?.answers;
    if (repeated && !offset && !this.#echoed) {
      this.#echoed = true;
      flight?.echo(this.#outbox, this.maxOut);
    }
    if (!stale) this.exchange().reassembly.add(fragment);
  }

  #currentFlight(): Flight {
    const exchange = this.exchange();
    if (!this.#flight || this.#flight.answered) {
      this.#forgetFlight();
      this.#flight = new Flight(this.#settings, exchange.reassembly.next - 1);
    }
    return this.#flight;
  }

  #forgetFlight(): void {
    this.#flight = undefined;
    this.#oldSender?.keys.dispose();
    this.#oldSender = undefined;
  }

  sendMessage(type: number, data: Uint8Array): Uint8Array {
    // The last flight of an earlier handshake has no deadline.
    if (this.deadline === undefined) this.#forgetFlight();
    const sequence = this.exchange().nextToSend++;
    const message = { type, length: data.length, sequence, offset: 0, data };
    this.#currentFlight().add(this.#outbox, this.maxOut, this.sender, message);
    return writeFragment(message);
  }

  sendRecord(type: number, content: Uint8Array): void {
    if (type === CHANGE_CIPHER_SPEC)
      this.#currentFlight().add(this.#outbox, this.maxOut, this.sender);
    else {
      if (type === APPLICATION_DATA) this.checkSize(content.length);
      this.#outbox.add(this.sender.seal(type, content), this.#settings.mtu);
    }
  }

  checkSize(length: number): void {
    const most = this.maxMessageSize;
    if (length > most)
      badCall(`A message of ${length} bytes does not fit a datagram, which takes ${most}.`);
  }

  setReadKeys(keys: Protection, connectionId?: Uint8Array): void {
    const exchange = this.exchange();
    this.receiver.keys.dispose();
    this.receiver = new Receiver(this.receiver.epoch + 1, keys, connectionId);
    exchange.changed = true;
    // What came under the old keys must not pass for having come under the new.
    exchange.reassembly.clear();
    this.#input.unshift(...exchange.nextEpoch.splice(0));
  }

  setWriteKeys(keys: Protection, connectionId?: Uint8Array): void {
    this.#oldSender = this.sender;
    this.sender = new Sender(this.sender.epoch + 1, keys, connectionId);
  }

  endHandshake(): void {
    this.#ready.push(...(this.#exchange?.data ?? []));
    // Only the last flight of a finished handshake may be asked for again.
    if (this.#flight && !this.#flight.answered && this.#exchange?.changed)
      this.#flight.deadline = undefined;
    else this.#forgetFlight();
    this.#exchange = undefined;
  }

  /** Sends the flight again if its time has come. Gives `false` if it is time to give up. */
  retransmit(): boolean {
    const { deadline } = this;
    const isDue = deadline !== undefined && this.#settings.common.now() >= deadline;
    // A timer that fired early has to be set again.
    this.#announced = undefined;
    return !isDue || !!this.#flight?.retry(this.#outbox, this.maxOut);
  }

  flush(): void {
    for (let next = this.#outbox.take(); next; next = this.#outbox.take())
      this.#events.transmit(next);
    const { deadline } = this;
    if (deadline === this.#announced) return;
    this.#announced = deadline;
    this.#events.deadline?.(deadline);
  }

  dispose(): void {
    this.#forgetFlight();
    this.#exchange = undefined;
    this.#input = [];
    this.#ready = [];
    this.sender.keys.dispose();
    this.receiver.keys.dispose();
    while (this.#outbox.take());
    this.flush();
  }
}

const sizeOfContent = ({ content }: Incoming): number => content.length;

/** Adds to a list of things that came early, if there is room. */
function keep<T>(list: T[], item: T, sizeOf: (item: T) => number): void {
  const size = list.reduce((sum, kept) => sum + sizeOf(kept), sizeOf(item));
  if (list.length < MAX_EARLY_RECORDS && size <= MBEDTLS_SSL_DTLS_MAX_BUFFERING) list.push(item);
}
