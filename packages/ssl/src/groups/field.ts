import { MBEDTLS_MPI_MAX_SIZE } from "@tinsel/config";
import type { Task } from "@tinsel/core";
import {
  type DhGroup,
  ffdhe2048,
  ffdhe3072,
  ffdhe4096,
  ffdhe6144,
  ffdhe8192,
  generateKeyPair,
} from "@tinsel/dhm";
import type { Peer } from "../handshake/peer.ts";
import { blamingPeer, checkShareLength, type Group, later, type Offer } from "./group.ts";

/** RFC 7919 sets aside the ids from here to 511. */
export const FIRST_FIELD_ID = 256;

export function fieldGroups(): Group[] {
  return [ffdhe2048, ffdhe3072, ffdhe4096, ffdhe6144, ffdhe8192]
    .filter((field) => field.bits <= 8 * MBEDTLS_MPI_MAX_SIZE)
    .map((field, i) => ({
      id: FIRST_FIELD_ID + i,
      name: field.name,
      versions: ["1.2", "1.3"],
      field,
    }));
}

export function* offerInField(peer: Peer, field: DhGroup): Task<Offer> {
  const { random } = peer.settings;
  const generating = later(() => generateKeyPair(field, { random }));
  // In TLS 1.2 it is the server that chooses the group.
  const pair = peer.own(
    yield* peer.isClient && peer.version ? blamingPeer(generating) : generating,
  );
  return {
    share: pair.publicKey,
    *finish(peerShare) {
      if (peer.version === "1.3") checkShareLength(peerShare, pair.publicKey.length);
      return peer.own(yield* blamingPeer(later(() => pair.agree(peerShare))));
    },
  };
}
