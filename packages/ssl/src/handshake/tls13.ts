// What both sides of TLS 1.3 do alike: HelloRetryRequest, Finished, and life after the handshake.
import { concat, EMPTY, fromHex, lastingBytes, lastingCopy, newBytes, wipe } from "@tinsel/core";
import type { ConnectionInfo } from "../connection-types.ts";
import { badCall, illegal, unexpected } from "../errors.ts";
import type { Protection } from "../record/protection.ts";
import type { Settings } from "../settings.ts";
import type { Suite } from "../suites/suites.ts";
import { traceMessage } from "../trace.ts";
import type { StreamTransport } from "../transport/stream.ts";
import { CHANGE, CHANGE_CIPHER_SPEC } from "../wire/content-types.ts";
import { FINISHED, KEY_UPDATE, MESSAGE_HASH, NEW_SESSION_TICKET } from "../wire/message-types.ts";
import { messageName } from "../wire/names.ts";
import type { Reader } from "../wire/reader.ts";
import { type Established, infoOf } from "./established.ts";
import { expectFinished } from "./finished.ts";
import {
  type ApplicationStage,
  deriveAlone,
  expandLabel,
  finishedMac,
  type Stage,
  trafficKeys,
} from "./key-schedule.ts";
import type { Handshake, Peer } from "./peer.ts";

/** The random that makes a ServerHello a HelloRetryRequest (RFC 8446, 4.1.3). */
export const RETRY_RANDOM: Uint8Array = /* @__PURE__ */ fromHex(
  "cf21ad74e59a6111be1d8c021e65b891c2a211167abb8c5e079e09e2c8a8339c",
);

/** After a HelloRetryRequest, the first ClientHello counts only by its hash (RFC 8446, 4.4.1). */
export function foldFirstHello({ transcript, suite: { hash } }: Peer): void {
  transcript[0] = concat([MESSAGE_HASH, 0, 0, hash.size], hash(transcript[0]));
}

/** The ChangeCipherSpec that means nothing (RFC 8446, appendix D.4). */
export function sendCompatibilityRecord({ transport }: Peer): void {
  transport.sendRecord(CHANGE_CIPHER_SPEC, CHANGE);
}

export function sendFinished(peer: Peer, handshake: Stage): void {
  peer.send(FINISHED, finishedMac(peer.suite.hash, handshake.ours, peer.transcriptHash()));
}

export function receiveFinished(peer: Peer, handshake: Stage): Handshake<void> {
  return expectFinished(
    peer,
    finishedMac(peer.suite.hash, handshake.theirs, peer.transcriptHash()),
  );
}

/** A client's way to turn NewSessionTicket into a saved session, and the secret that this takes. */
export interface TicketReader {
  readonly secret: Uint8Array;
  read(body: Reader): Uint8Array | undefined;
}

const OURS = 0;
const THEIRS = 1;
const EXPORTER = 2;

/** A TLS 1.3 connection after its handshake. Both directions already have their keys. */
export class Tls13Established implements Established {
  readonly info: ConnectionInfo;
  readonly secrets: Uint8Array[];
  readonly #suite: Suite;
  readonly #settings: Settings;
  readonly #transport: StreamTransport;
  readonly #tickets: TicketReader | undefined;
  #updateOwed = false;

  constructor(peer: Peer, keys: ApplicationStage, engine = "", tickets?: TicketReader) {
    this.info = infoOf(peer, engine);
    this.secrets = [keys.ours, keys.theirs, keys.exporter].map(lastingCopy);
    if (tickets) this.secrets.push(tickets.secret);
    this.#suite = peer.suite;
    this.#settings = peer.settings;
    this.#transport = peer.transport as StreamTransport;
    this.#tickets = tickets;
  }

  /** RFC 8446, 7.5. */
  exportKey(label: string, length: number, context: Uint8Array = EMPTY): Uint8Array {
    const { hash } = this.#suite;
    if (!/^[ -~]{1,249}$/.test(label)) badCall("A label must be 1 to 249 ASCII characters.");
    const secret = deriveAlone(hash, this.secrets[EXPORTER], label);
    try {
      return expandLabel(hash, secret, "exporter", hash(context), length, newBytes);
    } finally {
      wipe(secret);
    }
  }

  receive(type: number, body: Reader): Uint8Array | undefined {
    if (type === NEW_SESSION_TICKET && this.#tickets) return this.#tickets.read(body);
    if (type !== KEY_UPDATE) unexpected(`${messageName(type)} after the handshake`);
    const requested = body.end(body.uint(1));
    if (requested > 1) illegal("a KeyUpdate that is neither a request nor a notice");
    this.#transport.setReadKeys(this.#nextKeys(THEIRS));
    // One answer ahead of our next data serves any number of requests (RFC 8446, 4.6.3).
    this.#updateOwed ||= requested === 1;
    return undefined;
  }

  updateKeys(askPeer: boolean): void {
    this.#updateOwed &&= askPeer;
    traceMessage(this.#settings, ">", KEY_UPDATE, 1);
    this.#transport.sendMessage(KEY_UPDATE, Uint8Array.of(askPeer ? 1 : 0));
    this.#transport.setWriteKeys(this.#nextKeys(OURS));
  }

  beforeData(): void {
    const worn = this.#transport.writing.sequence >= this.#settings.limits.recordsPerKey;
    if (worn || this.#updateOwed) this.updateKeys(false);
  }

  #nextKeys(side: number): Protection {
    const old = this.secrets[side];
    this.secrets[side] = expandLabel(
      this.#suite.hash,
      old,
      "traffic upd",
      EMPTY,
      old.length,
      lastingBytes,
    );
    wipe(old);
    return trafficKeys(this.#suite, this.secrets[side], false);
  }
}
