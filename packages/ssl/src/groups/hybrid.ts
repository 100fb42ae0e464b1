// X25519MLKEM768 (draft-ietf-tls-ecdhe-mlkem). In shares and in the secret, ML-KEM comes first.
import { concat, type Task } from "@tinsel/core";
import { curve25519 } from "@tinsel/ecp";
import { mlkem768 } from "@tinsel/mlkem";
import type { Peer } from "../handshake/peer.ts";
import { offerOnCurve } from "./curve.ts";
import {
  type Answer,
  answerWith,
  blamingPeer,
  checkShareLength,
  type Group,
  later,
  type Offer,
} from "./group.ts";

const KEY = 1184;
const CIPHERTEXT = 1088;
const X25519 = 32;

export const hybrid: Group = { id: 0x11ec, name: "X25519MLKEM768", versions: ["1.3"] };

export function* offerHybrid(peer: Peer): Task<Offer> {
  const pair = peer.own(mlkem768.generateKeyPair({ random: peer.settings.random }));
  const classical = yield* offerOnCurve(peer, curve25519);
  return {
    share: concat(pair.publicKey, classical.share),
    *finish(peerShare) {
      checkShareLength(peerShare, CIPHERTEXT + X25519);
      const secret = peer.own(pair.decapsulate(peerShare.subarray(0, CIPHERTEXT)));
      return peer.own(concat(secret, yield* classical.finish(peerShare.subarray(CIPHERTEXT))));
    },
  };
}

export function* answerHybrid(peer: Peer, peerShare: Uint8Array): Task<Answer> {
  checkShareLength(peerShare, KEY + X25519);
  const { random } = peer.settings;
  const classical = yield* answerWith(offerOnCurve(peer, curve25519), peerShare.subarray(KEY));
  const { ciphertext, secret } = yield* blamingPeer(
    later(() => mlkem768.encapsulate(peerShare.subarray(0, KEY), { random })),
  );
  return {
    share: concat(ciphertext, classical.share),
    secret: peer.own(concat(peer.own(secret), classical.secret)),
  };
}
