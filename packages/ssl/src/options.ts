import type { Clock, MaybePromise, Random } from "@tinsel/core";
import type { DhGroup } from "@tinsel/dhm";
import type { Hash } from "@tinsel/md";
import type { PrivateKey } from "@tinsel/pk";
import type { Certificate, CertificateInput, Verdict, VerifyOptions } from "@tinsel/x509";

export type Version = "1.2" | "1.3";
export type ClientAuth = "none" | "optional" | "required";
export type PskMode = "psk" | "psk_ephemeral";

/** A pre-shared key that is held elsewhere, and derives the first secret of each version there. */
export interface OpaquePsk {
  /** PRF(premaster, label, seed), 48 bytes. Without `otherSecret`, plain PSK's zeros stand in. */
  tls12MasterSecret(
    hash: Hash,
    label: string,
    seed: Uint8Array,
    otherSecret?: Uint8Array,
  ): MaybePromise<Uint8Array>;
  /** HKDF-Extract(0, key). */
  tls13EarlySecret(hash: Hash): MaybePromise<Uint8Array>;
}

export type PskKey = Uint8Array | OpaquePsk;

/** One side of an EC J-PAKE exchange, in the TLS encodings. */
export interface EcjpakeParty {
  writeRoundOne(): Uint8Array;
  readRoundOne(message: Uint8Array): void;
  writeRoundTwo(): Uint8Array;
  readRoundTwo(message: Uint8Array): void;
  deriveSecret(): Uint8Array;
  [Symbol.dispose]?(): void;
}

/** A certificate chain, leaf first, and the key of its leaf. */
export interface Identity {
  readonly cert: CertificateInput;
  /** PEM text, bytes, or any `PrivateKey`: a PSA key or a remote signer too. */
  readonly key: string | Uint8Array | PrivateKey;
  readonly password?: string | Uint8Array;
}

/** Who we are and whom we trust. */
export interface Credentials extends Partial<Identity> {
  /** More identities. The first that suits the peer is used. */
  readonly identities?: readonly Identity[];
  /** The roots that the peer's chain must lead to. */
  readonly ca?: VerifyOptions["ca"];
  readonly crl?: VerifyOptions["crl"];
}

export interface ServerCredentials extends Credentials {
  /** Whether to ask clients that have no PSK for a certificate. Default: `"none"`. */
  readonly clientAuth?: ClientAuth;
}

/** Bounds on what a peer can make a connection hold or do. */
export interface Limits {
  /** The largest handshake message, and so the largest chain, in bytes. Default: 65,536. */
  readonly handshakeMessage?: number;
  /** The most certificates in a peer's chain. Default: 16. */
  readonly chainLength?: number;
  /** Empty records, warnings, key updates and tickets in a row with no data between. Default: 32. */
  readonly idleRecords?: number;
  /** Renegotiations in a connection's life. Default: 16. */
  readonly renegotiations?: number;
  /** Bytes held in each direction while a handshake waits. Default: 262,144. */
  readonly backlog?: number;
  /** After this many TLS 1.3 records, the next write updates the key. Default and most: 2^23. */
  readonly recordsPerKey?: number;
}

export interface CommonOptions {
  /** Default: all that the build has. */
  readonly versions?: readonly Version[];
  /** Ids or IANA names, best first. Default: forward-secret AEAD suites, and PSK ones with a PSK. */
  readonly ciphersuites?: readonly (number | string)[];
  /**
   * For old devices: adds CBC, static RSA and ECDH, SHA-1 signatures, curves under 255 bits and
   * 1024-bit DH groups to the defaults. Suites that do not encrypt must be named in `ciphersuites`.
   */
  readonly legacy?: boolean;
  /** Ids or IANA names (`"x25519"`, `"secp256r1"`, `"X25519MLKEM768"`), best first. */
  readonly groups?: readonly (number | string)[];
  /** Ids or IANA names (`"ecdsa_secp256r1_sha256"`), best first. */
  readonly signatureSchemes?: readonly (number | string)[];
  /**
   * Application protocols, best first. A server refuses a client that offers only others.
   * @option MBEDTLS_SSL_ALPN
   */
  readonly alpn?: readonly string[];
  /**
   * How TLS 1.3 uses PSKs and tickets, best first. Default: `psk_ephemeral`, and with a PSK `psk`.
   * @option MBEDTLS_SSL_PROTO_TLS1_3
   */
  readonly pskModes?: readonly PskMode[];
  /**
   * The EC J-PAKE password, or a function that starts an exchange with one held elsewhere.
   * @option MBEDTLS_KEY_EXCHANGE_ECJPAKE_ENABLED
   */
  readonly ecjpake?: string | Uint8Array | ((role: "client" | "server") => EcjpakeParty);
  /** What the peer's chain may use. Default: that of `@tinsel/x509`. */
  readonly profile?: VerifyOptions["profile"];
  /** Has the last word on the peer's chain, also when a session is resumed. Only `true` accepts. */
  readonly verifyPeer?: (verdict: Verdict, chain: readonly Certificate[]) => MaybePromise<boolean>;
  /**
   * Allows secure renegotiation (RFC 5746) in TLS 1.2 and DTLS. Default: `false`.
   * @option MBEDTLS_SSL_RENEGOTIATION
   */
  readonly renegotiation?: boolean;
  /**
   * Default: `true`, which uses it with every peer that has it.
   * @option MBEDTLS_SSL_EXTENDED_MASTER_SECRET
   */
  readonly extendedMasterSecret?: boolean | "required";
  /**
   * Default: `true`.
   * @option MBEDTLS_SSL_ENCRYPT_THEN_MAC
   */
  readonly encryptThenMac?: boolean;
  /**
   * The most plaintext that the peer may put in a record (RFC 8449), from 64 to 16,384.
   * @option MBEDTLS_SSL_RECORD_SIZE_LIMIT
   */
  readonly recordSizeLimit?: number;
  /** Makes TLS 1.3 look like a resumed TLS 1.2 (RFC 8446, appendix D.4). Default: `true`. */
  readonly middleboxCompatibility?: boolean;
  /** Gets each secret as a line of an SSLKEYLOGFILE. Whoever reads them can read the traffic. */
  readonly keyLog?: (line: string) => void;
  /**
   * Gets a line for each message and alert. It shows no secret.
   * @option MBEDTLS_DEBUG_C
   */
  readonly trace?: (line: string) => void;
  /**
   * Gives the event loop a turn after this much curve arithmetic.
   * @option MBEDTLS_ECP_RESTARTABLE
   */
  readonly maxOps?: number;
  readonly limits?: Limits;
  readonly random?: Random;
  readonly now?: Clock;
}

/** What may differ between the connections of one client. */
export interface ConnectOptions {
  /** The name or IP address that the certificate must have. A name is also sent as SNI. */
  readonly serverName?: string;
  /** What a `session` event gave. If it is damaged or no longer suits, it is passed over. */
  readonly session?: Uint8Array;
  /**
   * Sent with the ClientHello if the session allows. It can be replayed, and is never sent again.
   * @option MBEDTLS_SSL_EARLY_DATA
   */
  readonly earlyData?: Uint8Array;
}

export interface ClientOptions extends CommonOptions, Credentials, ConnectOptions {
  /** `false` accepts any certificate, and so any attacker on the path. Default: `true`. */
  readonly verify?: boolean;
  /** `false` checks the chain but no name. Default: `true`. */
  readonly verifyName?: boolean;
  /** With a PSK and no `ca`, the server must prove that it has the PSK. */
  readonly psk?: { readonly identity: string | Uint8Array; readonly key: PskKey };
  /**
   * Asks both sides to keep records this small (RFC 6066).
   * @option MBEDTLS_SSL_MAX_FRAGMENT_LENGTH
   */
  readonly maxFragmentLength?: 512 | 1024 | 2048 | 4096;
  /** `false` asks for no ticket. Default: `true`. */
  readonly tickets?: boolean;
}

/** Where a server keeps TLS 1.2 sessions. A failure counts as a miss. Entries hold secrets. */
export interface SessionCache {
  /** In seconds. */
  readonly lifetime: number;
  get(id: string): MaybePromise<Uint8Array | undefined>;
  set(id: string, session: Uint8Array): MaybePromise<unknown>;
  delete(id: string): MaybePromise<unknown>;
}

/** Turns sessions into tickets and back. A failure leads to a full handshake. */
export interface Tickets {
  /** In seconds, seven days at most. */
  readonly lifetime: number;
  /** `undefined` issues no ticket. */
  seal(session: Uint8Array): Uint8Array | undefined;
  /** The result is wiped when the handshake ends. */
  open(ticket: Uint8Array): MaybePromise<Uint8Array | undefined>;
}

/** Remembers what was used once. A failure refuses the early data. */
export interface ReplayGuard {
  /** Names this memory. Early data is accepted only with tickets issued under the same name. */
  readonly scope: string;
  /** `true` only the first time that `id` is claimed, for the next `milliseconds` at least. */
  claim(id: string, milliseconds: number): MaybePromise<boolean>;
}

export interface ServerOptions extends CommonOptions, ServerCredentials {
  /** Finds a client's key. `identity` is read as UTF-8, or as Latin-1 if it is not that. */
  readonly psk?: (identity: string, bytes: Uint8Array) => MaybePromise<PskKey | undefined>;
  /** Sent to TLS 1.2 PSK clients. */
  readonly pskIdentityHint?: string;
  /**
   * Chooses by the name that the client asks for, in lower case. What the result leaves out stays
   * as in these options, `undefined` changes nothing, and `false` refuses the name. A result is
   * parsed once, so give the same object each time.
   * @option MBEDTLS_SSL_SERVER_NAME_INDICATION
   */
  readonly sni?: (name: string) => MaybePromise<ServerCredentials | undefined | false>;
  /** `false` does not tell clients which CAs are trusted. Default: `true`. */
  readonly caHints?: boolean;
  /** Chooses the suite by the client's order, not ours. */
  readonly preferClientOrder?: boolean;
  /** For DHE suites, when the client names no RFC 7919 group. Default: ffdhe2048. */
  readonly dhGroup?: DhGroup;
  /** Default: one in memory, if the build has `MBEDTLS_SSL_CACHE_C`. */
  readonly sessionCache?: SessionCache | false;
  /** Default: under keys of this process, if the build has `MBEDTLS_SSL_TICKET_C`. */
  readonly tickets?: Tickets | false;
  /**
   * Accepts TLS 1.3 early data, each ClientHello once. Default: `false`.
   * @option MBEDTLS_SSL_EARLY_DATA
   */
  readonly earlyData?: boolean | { readonly maxSize?: number; readonly replayGuard?: ReplayGuard };
}

export interface DtlsOptions {
  /** The largest datagram to send, without its IP and UDP headers. Default: 1,200. */
  readonly mtu?: number;
  /** Waits double from `initial` (1,000 ms) up to `max` (60,000 ms), for `attempts` (6) resends. */
  readonly retransmission?: {
    readonly initial?: number;
    readonly max?: number;
    readonly attempts?: number;
  };
  /** `false` sends each record in a datagram of its own. Default: `true`. */
  readonly packing?: boolean;
  /** Ends a connection after this many forged records. Default: never, as anyone can forge one. */
  readonly badMacLimit?: number;
  /**
   * The length of the connection ID that the peer is to put on its records (RFC 9146), so that the
   * session outlives its address. `true` is 8 on a server, and on a client 0: it only sends one.
   * @option MBEDTLS_SSL_DTLS_CONNECTION_ID
   */
  readonly connectionId?: boolean | number;
  /**
   * DTLS-SRTP (RFC 5764): profile names, best first, and on a client an optional MKI.
   * @option MBEDTLS_SSL_DTLS_SRTP
   */
  readonly srtp?: { readonly profiles: readonly SrtpProfile[]; readonly mki?: Uint8Array };
}

export type SrtpProfile =
  | "SRTP_AES128_CM_HMAC_SHA1_80"
  | "SRTP_AES128_CM_HMAC_SHA1_32"
  | "SRTP_NULL_HMAC_SHA1_80"
  | "SRTP_NULL_HMAC_SHA1_32"
  | "SRTP_AEAD_AES_128_GCM"
  | "SRTP_AEAD_AES_256_GCM";

export interface DtlsClientOptions extends ClientOptions, DtlsOptions {}

export interface DtlsServerOptions extends ServerOptions, DtlsOptions {
  /**
   * `false` skips the proof that a client can be reached, and lets the server amplify floods.
   * @option MBEDTLS_SSL_DTLS_HELLO_VERIFY
   */
  readonly cookies?: boolean;
  /** Lets several machines accept each other's cookies. Default: 32 random bytes. */
  readonly cookieSecret?: Uint8Array;
}
