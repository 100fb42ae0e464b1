import type { Task } from "@tinsel/core";
import { generateKeyPairTask, type KeyPair } from "@tinsel/ecdh";
import { type Curve, curves } from "@tinsel/ecp";
import type { Peer } from "../handshake/peer.ts";
import { blamingPeer, checkShareLength, type Group, type Offer } from "./group.ts";

/** The five curves of TLS 1.3, then the Brainpool ones. Any other is legacy, and comes last. */
const ORDER = [29, 23, 24, 30, 25, 26, 27, 28];

export function curveGroups(): Group[] {
  const rank = (curve: Curve): number => ORDER.indexOf(curve.tlsId) >>> 0;
  return [...curves()]
    .sort((a, b) => rank(a) - rank(b))
    .map((curve) => ({
      id: curve.tlsId,
      name: curve.name,
      versions: rank(curve) < 5 ? ["1.2", "1.3"] : ["1.2"],
      legacy: rank(curve) >= ORDER.length,
      curve,
    }));
}

export function* offerOnCurve(peer: Peer, curve: Curve): Task<Offer> {
  const { random, options } = peer.settings;
  const { maxOps } = options;
  const pair = peer.own(yield* generateKeyPairTask(curve, { random, maxOps }));
  return { share: pair.publicKey, finish: (peerShare) => agree(peer, pair, peerShare) };
}

// A generator function inside another would get a new prototype, and so new shapes, in each call.
function* agree(peer: Peer, pair: KeyPair, peerShare: Uint8Array): Task<Uint8Array> {
  // Points are uncompressed (RFC 8422, 5.1.2), and so as long as our own.
  checkShareLength(peerShare, pair.publicKey.length);
  const { maxOps } = peer.settings.options;
  return peer.own(yield* blamingPeer(pair.agreeTask(peerShare, { maxOps })));
}
