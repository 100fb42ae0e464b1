import { MBEDTLS_SSL_IN_CONTENT_LEN } from "@tinsel/config";
import { briefBytes, EMPTY, type HashContext, isBytes, wipe } from "@tinsel/core";
import type { Certificate, Verdict } from "@tinsel/x509";
import type { ParsedCredentials } from "../certificates/credentials.ts";
import type { Signer } from "../certificates/signatures.ts";
import { unexpected } from "../errors.ts";
import type { Srtp } from "../extensions/srtp.ts";
import type {
  CommonOptions,
  DtlsClientOptions,
  DtlsOptions,
  DtlsServerOptions,
  EcjpakeParty,
  Version,
} from "../options.ts";
import type { Session } from "../sessions/session.ts";
import type { Settings } from "../settings.ts";
import type { Suite } from "../suites/suites.ts";
import { traceMessage } from "../trace.ts";
import type { Transport } from "../transport/transport.ts";
import { HANDSHAKE } from "../wire/content-types.ts";
import { messageName } from "../wire/names.ts";
import { Reader } from "../wire/reader.ts";
import type { Tls12State } from "./tls12.ts";

/**
 * A handshake, or a step of one. It is a `Task` that may also yield the content type that it waits
 * for, and is then resumed with that content.
 */
export type Handshake<T> = Generator<PromiseLike<unknown> | number | undefined, T, unknown>;

/** How the peer proved who it is. */
export interface Proof {
  readonly chain: readonly Certificate[];
  readonly verdict?: Verdict;
  readonly authorized?: boolean;
  readonly pskIdentity?: Uint8Array;
  /** Tells whether an identity still has the key that it had. */
  readonly pskCheck?: Uint8Array;
}

type Secret = Uint8Array | Partial<Disposable>;

export type ClientPeer = Peer<DtlsClientOptions>;
export type ServerPeer = Peer<DtlsServerOptions>;

/** The other side as one handshake sees it: the messages to and from it, and what they settled. */
export class Peer<Options extends CommonOptions = CommonOptions & DtlsOptions> {
  readonly settings: Settings<Options>;
  readonly transport: Transport;
  readonly isClient: boolean;
  /** The handshake that this one renegotiates. */
  readonly previous: Tls12State | undefined;
  /** Every message so far, with its header. */
  readonly transcript: Uint8Array[] = [];
  credentials: ParsedCredentials | undefined;
  proof: Proof = { chain: [] };
  clientRandom: Uint8Array = EMPTY;
  serverRandom: Uint8Array = EMPTY;

  /** Set by the time that the server's hello is made or read. */
  declare suite: Suite;
  declare version?: Version;
  /** The session that a client offers, or that a server resumes. */
  declare session?: Session;
  declare resumed?: boolean;
  declare serverName?: string;
  declare alpn?: string;
  declare group?: string;
  declare signatureScheme?: string;
  declare signer?: Signer;
  declare ecjpake?: EcjpakeParty;
  declare extendedMasterSecret?: boolean;
  declare encryptThenMac?: boolean;
  declare secureRenegotiation?: boolean;
  declare ticketFollows?: boolean;
  declare connectionIds?: readonly [ours: Uint8Array, theirs: Uint8Array];
  declare srtp?: Srtp;
  /** A limit on the peer's records that an extension set. It holds once the handshake is over. */
  declare maxIn?: number;
  declare earlyDataAccepted?: boolean;
  /** How much more early data may come. */
  declare earlyDataLeft?: number;
  /** The message that we wait for. */
  declare awaited?: number;
  /** The peer's keys have changed, and nothing under them counts before its Finished. */
  declare unconfirmed?: boolean;
  /** A message that has come, but that no step has taken. */
  declare unread?: Uint8Array;

  readonly #secrets: Secret[] = [];
  #hash: HashContext | undefined;
  #hashed = 0;

  constructor(settings: Settings<Options>, transport: Transport, previous?: Tls12State) {
    this.settings = settings;
    this.transport = transport;
    this.isClient = settings.isClient;
    this.credentials = settings.credentials;
    this.previous = previous;
  }

  /** A session that a password made is not resumed, for nothing ties it to that password. */
  get resumable(): boolean {
    return !this.suite.exchange?.agreement?.password;
  }

  send(type: number, body: Uint8Array = EMPTY): void {
    traceMessage(this.settings, ">", type, body.length);
    this.transcript.push(this.transport.sendMessage(type, body));
  }

  /** The body of the next message if it is of this type. Otherwise that message stays the next. */
  *optional(type: number, awaited: number = type): Handshake<Reader | undefined> {
    this.awaited = awaited;
    const message = this.unread ?? ((yield HANDSHAKE) as Uint8Array);
    this.awaited = undefined;
    this.unread = message[0] === type ? undefined : message;
    if (this.unread) return undefined;
    this.transcript.push(message);
    return bodyOf(this.settings, message);
  }

  /** The body of the next message, which must be of this type. */
  *expect(type: number): Handshake<Reader> {
    return (
      (yield* this.optional(type)) ??
      unexpected(`${messageName((this.unread as Uint8Array)[0])} in place of ${messageName(type)}`)
    );
  }

  /** The suite's hash of the transcript. From the first call on, the transcript may only grow. */
  transcriptHash(): Uint8Array {
    this.#hash ??= this.own(this.suite.hash.create());
    while (this.#hashed < this.transcript.length)
      this.#hash.update(this.transcript[this.#hashed++]);
    return this.#hash.digest(briefBytes(this.suite.hash.size));
  }

  limitRecords(maxIn: number, maxOut: number): void {
    this.maxIn = Math.min(maxIn, MBEDTLS_SSL_IN_CONTENT_LEN);
    this.transport.maxOut = Math.min(this.transport.maxOut, maxOut);
  }

  /** Has a secret wiped when the handshake ends, however it ends. */
  own<T extends Secret>(secret: T): T {
    this.#secrets.push(secret);
    return secret;
  }

  dispose(): void {
    for (const secret of this.#secrets.splice(0)) {
      if (isBytes(secret)) wipe(secret);
      else secret[Symbol.dispose]?.();
    }
  }
}

export const headerLength = (settings: Settings): number => (settings.dtls ? 12 : 4);

export function bodyOf(settings: Settings, message: Uint8Array): Reader {
  return new Reader(message.subarray(headerLength(settings)), message[0]);
}
