import { printable } from "@tinsel/core";

/** The parts of `connection.toJSON()` that a person wants to see. */
export interface Negotiated {
  readonly transport?: string;
  readonly version?: string;
  readonly ciphersuite?: string;
  readonly group?: string;
  readonly alpn?: string;
  readonly resumed?: boolean;
  readonly engine?: string;
  readonly authorized?: boolean;
  readonly pskIdentity?: string;
  readonly peerSubject?: string;
}

/** What a handshake settled, in one line. */
export function describe(terms: Negotiated): string {
  const { pskIdentity, peerSubject } = terms;
  const parts = [
    `${terms.transport === "udp" ? "DTLS" : "TLS"} ${terms.version}`,
    terms.ciphersuite,
    terms.group,
    terms.alpn,
    terms.resumed && "resumed",
    `${terms.engine} engine`,
    pskIdentity !== undefined && `PSK "${pskIdentity}"`,
    peerSubject !== undefined && `peer ${peerSubject}${terms.authorized ? "" : " (NOT VERIFIED)"}`,
  ];
  return printable(parts.filter(Boolean).join(", "));
}

/** An argument as a POSIX shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
