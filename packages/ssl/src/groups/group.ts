import { type Task, TinselError, wait } from "@tinsel/core";
import type { DhGroup } from "@tinsel/dhm";
import type { Curve } from "@tinsel/ecp";
import { illegal } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import type { Version } from "../options.ts";

/** Our half of a key agreement that we began. The handshake owns its secrets. */
export interface Offer {
  readonly share: Uint8Array;
  finish(peerShare: Uint8Array): Task<Uint8Array>;
}

export interface Answer {
  readonly share: Uint8Array;
  readonly secret: Uint8Array;
}

/** A named group. */
export interface Group {
  readonly id: number;
  readonly name: string;
  readonly versions: readonly Version[];
  /** Used only with the `legacy` option, or by name. */
  readonly legacy?: boolean;
  readonly curve?: Curve;
  readonly field?: DhGroup;
}

/** Runs work on what the peer sent. If the primitive refuses it, the peer is at fault. */
export function* blamingPeer<T>(work: Task<T>): Task<T> {
  try {
    return yield* work;
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
    return illegal(`a bad key share (${error.message})`, error);
  }
}

/** A call, as a task that has not begun. */
export function* later<T>(call: () => T | PromiseLike<T>): Task<T> {
  return yield* wait(call());
}

export function checkShareLength(peerShare: Uint8Array, length: number): void {
  if (peerShare.length !== length) {
    illegal(`a key share of ${peerShare.length} bytes, where ${length} are due`);
  }
}

/** Answers the peer's share, where that is the same as offering and finishing. */
export function* answerWith(offering: Task<Offer>, peerShare: Uint8Array): Task<Answer> {
  const offer = yield* offering;
  return { share: offer.share, secret: yield* offer.finish(peerShare) };
}

/** Our groups that this version can use, best first. */
export function groupsFor(peer: Peer, version: Version): Group[] {
  return peer.settings.groups.filter((group) => group.versions.includes(version));
}
