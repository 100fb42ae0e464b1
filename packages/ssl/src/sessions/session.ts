import { copyBytes, EMPTY, fromUtf8, toUtf8, wipe } from "@tinsel/core";
import { CLIENT_AUTH_MODES } from "../certificates/credentials.ts";
import { badCall } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import { type Suite, suiteById } from "../suites/suites.ts";
import { Reader } from "../wire/reader.ts";
import { putUint, vector } from "../wire/writer.ts";

/** The first byte of a saved session. docs/formats.md has the layout. */
const FORMAT = 1;

/** No session outlives this many seconds (RFC 8446, 4.6.1). */
export const MAX_LIFETIME: number = 7 * 24 * 3600;

/** A larger ticket, as of a long client chain, would not leave the next ClientHello room. */
export const MAX_TICKET = 16384;

/** What resumption needs. An absent name, protocol or scope is the empty string. */
export interface Session {
  readonly suite: Suite;
  /** The master secret, or in TLS 1.3 the ticket's PSK. */
  readonly secret: Uint8Array;
  /** When it was made, in milliseconds. */
  readonly created: number;
  /** When the full handshake behind it took place. */
  readonly origin: number;
  /** In seconds from `created`. */
  readonly lifetime: number;
  readonly flags: number;
  readonly ageAdd: number;
  readonly maxEarlyData: number;
  readonly id: Uint8Array;
  readonly ticket: Uint8Array;
  readonly serverName: string;
  readonly alpn: string;
  /** Of the replay guard that may accept early data with it. */
  readonly scope: string;
  readonly pskIdentity: Uint8Array;
  readonly pskCheck: Uint8Array;
  readonly chain: readonly Uint8Array[];
}

export const EXTENDED_MASTER_SECRET = 1;
export const BY_PSK = 2;

/** The flags that must be the same for a session to be resumed: the transport and the policy. */
export function policyFlags({ settings, credentials }: Peer): number {
  const clientAuth = credentials ? CLIENT_AUTH_MODES.indexOf(credentials.clientAuth) : 0;
  return (settings.dtls ? 4 : 0) | (clientAuth << 3);
}

/** The session of a handshake that has authenticated its peer. */
export function sessionOf(peer: Peer, secret: Uint8Array, lifetime: number): Session {
  const { proof } = peer;
  const created = peer.settings.now();
  return {
    suite: peer.suite,
    secret,
    created,
    origin: (peer.resumed && peer.session?.origin) || created,
    lifetime,
    flags:
      policyFlags(peer) |
      (peer.extendedMasterSecret ? EXTENDED_MASTER_SECRET : 0) |
      (proof.pskIdentity ? BY_PSK : 0),
    ageAdd: 0,
    maxEarlyData: 0,
    id: EMPTY,
    ticket: EMPTY,
    serverName: peer.serverName ?? "",
    alpn: peer.alpn ?? "",
    scope: "",
    pskIdentity: proof.pskIdentity ?? EMPTY,
    pskCheck: proof.pskCheck ?? EMPTY,
    chain: proof.chain.map(({ der }) => der),
  };
}

/** The bytes of the numbers that a saved session begins with. */
const NUMBERS = 28;

export function writeSession(session: Session): Uint8Array {
  const { secret, id, ticket, pskIdentity, pskCheck, serverName, alpn, scope } = session;
  const text = (value: string): Uint8Array => (value ? toUtf8(value) : EMPTY);
  const fields = [
    secret,
    id,
    ticket,
    pskIdentity,
    pskCheck,
    text(serverName),
    text(alpn),
    text(scope),
  ];
  const chain = vector(3, ...session.chain.map((der) => vector(3, der)));
  const saved = new Uint8Array(
    fields.reduce((sum, { length }) => sum + 2 + length, NUMBERS + chain.length),
  );
  let at = 0;
  const put = (size: number, value: number): void => {
    putUint(saved, at, size, value);
    at += size;
  };
  put(1, FORMAT);
  put(1, session.flags);
  put(2, session.suite.id);
  put(6, session.created);
  put(6, session.origin);
  put(4, session.lifetime);
  put(4, session.ageAdd);
  put(4, session.maxEarlyData);
  for (const field of fields) {
    put(2, field.length);
    saved.set(field, at);
    at += field.length;
  }
  saved.set(chain, at);
  return saved;
}

/** Reads a session in place. `undefined` if this build lacks its suite. */
function readSession(saved: Reader): Session | undefined {
  if (saved.uint(1) !== FORMAT) badCall("That is no saved session, or one of a later version.");
  const bytes = (): Uint8Array => saved.vector(2);
  const text = (): string => fromUtf8(bytes()) ?? "";
  const flags = saved.uint(1);
  const suite = suiteById(saved.uint(2));
  const rest = {
    flags,
    created: saved.uint(6),
    origin: saved.uint(6),
    lifetime: saved.uint(4),
    ageAdd: saved.uint(4),
    maxEarlyData: saved.uint(4),
    secret: bytes(),
    id: saved.vector(2, 0, 32),
    ticket: bytes(),
    pskIdentity: bytes(),
    pskCheck: bytes(),
    serverName: text(),
    alpn: text(),
    scope: text(),
    chain: saved.list(3, (item) => item.vector(3, 1), 0),
  };
  return suite && { suite, ...rest };
}

/** Reads a copy of `saved`, whose secret the handshake will wipe. */
export function openSession(peer: Peer, saved: Uint8Array): Session | undefined {
  const reader = new Reader(copyBytes(saved), "saved session");
  const session = reader.end(readSession(reader));
  peer.own(session?.secret ?? reader.source);
  return session;
}

/** Gives the saved session to `use`, and wipes it after. */
export function withSaved<T>(session: Session, use: (saved: Uint8Array) => T): T {
  const saved = writeSession(session);
  try {
    return use(saved);
  } finally {
    wipe(saved);
  }
}
