import { abort, illegal } from "../errors.ts";
import type { ClientPeer, Peer, ServerPeer } from "../handshake/peer.ts";
import { UNSUPPORTED_EXTENSION } from "../wire/alert-types.ts";
import { type Outgoing, parseExtension, type Received } from "../wire/extensions.ts";
import type { ClientHello } from "../wire/hello.ts";
import type { Body, Extension } from "./extension.ts";

function collect(rows: readonly Extension[], bodyOf: (row: Extension) => Body): Outgoing {
  const extensions: Outgoing = new Map();
  for (const row of rows) {
    const body = bodyOf(row);
    if (body) extensions.set(row.type, body);
  }
  return extensions;
}

function rowsInForce(peer: Peer): readonly Extension[] {
  return peer.settings.extensions.filter((row) => row.tls13 || peer.version === "1.2");
}

export function offerExtensions(peer: ClientPeer): Outgoing {
  const { extensions, versions } = peer.settings;
  return collect(extensions, (row) => (row.tls13 || versions.includes("1.2")) && row.offer(peer));
}

export function answerExtensions(peer: ServerPeer, hello: ClientHello): Outgoing {
  return collect(rowsInForce(peer), ({ type, answer, absent }) =>
    hello.extensions.has(type)
      ? answer && parseExtension(hello.extensions, type, (body) => answer(peer, body))
      : absent?.(peer, hello),
  );
}

/** A server may answer only what was offered, and each in its own message (RFC 8446, 4.2). */
export function checkAnswered(
  offered: Outgoing,
  answered: Received,
  allowed: readonly number[],
): void {
  for (const type of answered.keys()) {
    if (!offered.has(type)) {
      abort(UNSUPPORTED_EXTENSION, `The peer sent extension ${type}, which was not offered.`);
    }
    if (!allowed.includes(type)) illegal(`extension ${type} where it does not belong`);
  }
}

/** `others` are the types that the caller reads itself. */
export function acceptExtensions(
  peer: ClientPeer,
  offered: Outgoing,
  answered: Received,
  ...others: readonly number[]
): void {
  const rows = rowsInForce(peer);
  checkAnswered(offered, answered, [
    ...others,
    ...rows.flatMap((row) => (row.accept ? row.type : [])),
  ]);
  for (const { type, accept, absent } of rows) {
    if (answered.has(type)) parseExtension(answered, type, (body) => accept?.(peer, body));
    else absent?.(peer);
  }
}
