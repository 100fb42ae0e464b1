import { describeSigning } from "../certificates/signatures.ts";
import { abort } from "../errors.ts";
import { peerSchemes } from "../extensions/signature-algorithms.ts";
import { peerGroups } from "../extensions/supported-groups.ts";
import { CERTIFICATES, GROUPS } from "../features.ts";
import { groups } from "../groups/table.ts";
import type { ServerPeer } from "../handshake/peer.ts";
import { versionOf } from "../settings.ts";
import { type Suite, suites } from "../suites/suites.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import type { ClientHello } from "../wire/hello.ts";
import { listOf } from "../wire/names.ts";

/** The suites of the chosen version that both sides have, best first. */
export function commonSuites(peer: ServerPeer, hello: ClientHello): Suite[] {
  const { suites: ours, options } = peer.settings;
  const theirs = new Set(hello.suites);
  const common = ours.filter((suite) => theirs.has(suite.id) && versionOf(suite) === peer.version);
  const rank = ({ id }: Suite): number => hello.suites.indexOf(id);
  return options.preferClientOrder ? common.sort((a, b) => rank(a) - rank(b)) : common;
}

export function describeGroups(peer: ServerPeer, hello: ClientHello): string {
  const ours = peer.settings.groups.map(({ id }) => id);
  const theirs = listOf(peerGroups(hello) ?? [], groups());
  return `The client's groups are ${theirs}. The server's are ${listOf(ours, groups())}.`;
}

function describeOffers(peer: ServerPeer, hello: ClientHello): string {
  const common = commonSuites(peer, hello).map(({ id }) => id);
  const ours = peer.settings.suites.map(({ id }) => id);
  const facts = common.length
    ? [
        `Both sides have ${listOf(common, suites())}, but not the group or certificate for it.`,
        GROUPS && describeGroups(peer, hello),
        CERTIFICATES && describeSigning(peer, peerSchemes(hello.extensions)),
      ]
    : [
        `No suite in common. The client offered ${listOf(hello.suites, suites())}.`,
        `The server has ${listOf(ours, suites())}.`,
      ];
  return facts.filter(Boolean).join(" ");
}

/** Ends a handshake that has found no suite, and says what each side offered. */
export function noSuite(peer: ServerPeer, hello: ClientHello): never {
  return abort(HANDSHAKE_FAILURE, describeOffers(peer, hello));
}
