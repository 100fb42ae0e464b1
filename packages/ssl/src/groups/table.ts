import {
  MBEDTLS_DHM_C,
  MBEDTLS_ECDH_C,
  MBEDTLS_ECP_DP_CURVE25519_ENABLED,
  PSA_WANT_ALG_ECDH,
  PSA_WANT_ALG_FFDH,
  TINSEL_MLKEM,
} from "@tinsel/config";
import type { Task } from "@tinsel/core";
import { badConfig } from "../errors.ts";
import { TLS12_CURVES, TLS12_DHE, TLS13_GROUPS } from "../features.ts";
import type { Peer } from "../handshake/peer.ts";
import { curveGroups, offerOnCurve } from "./curve.ts";
import { fieldGroups, offerInField } from "./field.ts";
import { type Answer, answerWith, type Group, type Offer } from "./group.ts";
import { answerHybrid, hybrid, offerHybrid } from "./hybrid.ts";

const TLS13_CURVES = TLS13_GROUPS && (MBEDTLS_ECDH_C || PSA_WANT_ALG_ECDH);
const TLS13_FIELDS = TLS13_GROUPS && (MBEDTLS_DHM_C || PSA_WANT_ALG_FFDH);
const HYBRID = TLS13_CURVES && TINSEL_MLKEM && MBEDTLS_ECP_DP_CURVE25519_ENABLED;

/** The groups of this build, best first. */
export const groups = (): readonly Group[] => [
  ...(HYBRID ? [hybrid] : []),
  ...(TLS13_CURVES || TLS12_CURVES ? curveGroups() : []),
  ...(TLS13_FIELDS || TLS12_DHE ? fieldGroups() : []),
];

/** Begins a TLS 1.3 key agreement. */
export function offerShare(peer: Peer, group: Group): Task<Offer> {
  if (HYBRID && group === hybrid) return offerHybrid(peer);
  if (TLS13_CURVES && group.curve) return offerOnCurve(peer, group.curve);
  if (TLS13_FIELDS && group.field) return offerInField(peer, group.field);
  return badConfig(`This build cannot use ${group.name} in TLS 1.3.`);
}

/** Answers a TLS 1.3 key share. */
export function answerShare(peer: Peer, group: Group, peerShare: Uint8Array): Task<Answer> {
  if (HYBRID && group === hybrid) return answerHybrid(peer, peerShare);
  return answerWith(offerShare(peer, group), peerShare);
}
