// What a TLS 1.3 server makes of a ClientHello (RFC 8446, 4.1.1).
import { equalBytes, type Task } from "@tinsel/core";
import { describeSigning } from "../certificates/signatures.ts";
import { signerFor } from "../certificates/tls13.ts";
import { abort, illegal } from "../errors.ts";
import { peerSchemes } from "../extensions/signature-algorithms.ts";
import { peerGroups } from "../extensions/supported-groups.ts";
import { TLS13_CERTIFICATES } from "../features.ts";
import { type Group, groupsFor } from "../groups/group.ts";
import type { ServerPeer } from "../handshake/peer.ts";
import { unknownIdentity } from "../handshake/psk.ts";
import { PSK_ALONE, PSK_EPHEMERAL, pskModesOf } from "../handshake/psk-modes.ts";
import type { Suite } from "../suites/suites.ts";
import { HANDSHAKE_FAILURE, MISSING_EXTENSION } from "../wire/alert-types.ts";
import * as Type from "../wire/extension-types.ts";
import { parseExtension } from "../wire/extensions.ts";
import type { ClientHello } from "../wire/hello.ts";
import { describeGroups } from "./suites.ts";
import { type ChosenPsk, choosePsk, readPskOffers } from "./tls13-psk.ts";

export interface Terms {
  readonly suite: Suite;
  readonly psk?: ChosenPsk;
  /** Absent where a PSK is used alone. */
  readonly group?: Group;
  /** The client's share of that group. Without it, the client must try again. */
  readonly share?: Uint8Array;
  /** Whether the client could use a ticket. */
  readonly canResume: boolean;
}

function missing(what: string): never {
  return abort(MISSING_EXTENSION, `The client's hello lacks ${what}.`);
}

function readShares({ extensions }: ClientHello): Map<number, Uint8Array> | undefined {
  const entries = parseExtension(extensions, Type.KEY_SHARE, (body) =>
    body.list(2, (item) => [item.uint(2), item.vector(2, 1)] as const, 0),
  );
  const shares = entries && new Map(entries);
  if (shares?.size !== entries?.length) illegal("two key shares of one group");
  return shares;
}

/** Our best group that needs no second hello, or else our best that the client has. */
function chooseGroup(peer: ServerPeer, hello: ClientHello): Pick<Terms, "group" | "share"> {
  const theirs = peerGroups(hello);
  const shares = readShares(hello);
  if (shares && !theirs) missing("supported_groups");
  const named = new Set(theirs);
  for (const id of shares?.keys() ?? [])
    if (!named.has(id)) illegal("a share of a group it did not name");
  const common = shares ? groupsFor(peer, "1.3").filter(({ id }) => named.has(id)) : [];
  const group = common.find(({ id }) => shares?.has(id)) ?? common[0];
  return { group, share: group && shares?.get(group.id) };
}

/** Chooses among `suites`, and sets the signer if a certificate is to be used. */
export function* chooseTerms(
  peer: ServerPeer,
  hello: ClientHello,
  suites: readonly Suite[],
): Task<Terms> {
  const { extensions, compression } = hello;
  if (compression.length > 1) illegal("compression methods in TLS 1.3");
  const exchange = chooseGroup(peer, hello);
  const offers = readPskOffers(hello);
  const theirModes = parseExtension(extensions, Type.PSK_KEY_EXCHANGE_MODES, (body) =>
    body.vector(1, 1),
  );
  if (offers.length && !theirModes) missing("psk_key_exchange_modes");
  const mode = pskModesOf(peer.settings.options).find(
    (ours) => theirModes?.includes(ours) && (ours === PSK_ALONE || exchange.group),
  );
  const canResume = mode !== undefined;

  const psk = canResume ? yield* choosePsk(peer, offers, suites) : undefined;
  if (psk) return { suite: psk.suite, psk, canResume, ...(mode === PSK_EPHEMERAL && exchange) };
  const insistsOnPsk = offers.length > 0 && !extensions.has(Type.SIGNATURE_ALGORITHMS);
  if (!(TLS13_CERTIFICATES && peer.credentials?.identities.length) || insistsOnPsk) {
    if (offers.length && canResume) unknownIdentity(offers[0].identity);
    const offered = offers.length ? "its PSK in no mode or group that the server has" : "no PSK";
    abort(HANDSHAKE_FAILURE, `The client offered ${offered}, and no certificate can be used.`);
  }

  if (!extensions.has(Type.KEY_SHARE)) missing("key_share");
  if (!exchange.group)
    abort(HANDSHAKE_FAILURE, `No group in common. ${describeGroups(peer, hello)}`);
  peer.signer = signerFor(peer, extensions);
  if (!peer.signer) {
    const facts = describeSigning(peer, peerSchemes(extensions));
    abort(HANDSHAKE_FAILURE, `No certificate suits the client. ${facts}`);
  }
  return { suite: suites[0], canResume, ...exchange };
}

/** The extensions that may differ after a HelloRetryRequest (RFC 8446, 4.1.2). */
const MAY_CHANGE = [Type.KEY_SHARE, Type.PRE_SHARED_KEY, Type.EARLY_DATA, Type.PADDING];

export function checkSecondHello(first: ClientHello, second: ClientHello, group: Group): void {
  const sameIn = (one: ClientHello, other: ClientHello): boolean =>
    [...one.extensions].every(([type, body]) => {
      const twin = other.extensions.get(type);
      // Extensions later than RFC 8446's own may have rules for a retry that we do not know.
      return MAY_CHANGE.includes(type) || type > Type.KEY_SHARE || (twin && equalBytes(body, twin));
    });
  const shares = readShares(second);
  const same =
    equalBytes(first.random, second.random) &&
    equalBytes(first.sessionId, second.sessionId) &&
    `${first.suites}` === `${second.suites}` &&
    sameIn(first, second) &&
    sameIn(second, first);
  if (!same || second.extensions.has(Type.EARLY_DATA)) illegal("a second hello unlike its first");
  if (shares?.size !== 1 || !shares.has(group.id)) illegal(`no single key share of ${group.name}`);
}
