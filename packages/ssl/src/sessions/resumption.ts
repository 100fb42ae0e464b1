import { equalBytes, type MaybePromise, type Task, wait } from "@tinsel/core";
import { judgeChain } from "../certificates/chain.ts";
import { CERTIFICATES } from "../features.ts";
import type { Peer, Proof } from "../handshake/peer.ts";
import { type Psk, pskProof } from "../handshake/psk.ts";
import {
  BY_PSK,
  EXTENDED_MASTER_SECRET,
  MAX_LIFETIME,
  openSession,
  policyFlags,
  type Session,
} from "./session.ts";

/** A session that may be resumed, with what it proves of the peer today. */
export interface Resumable {
  readonly session: Session;
  readonly proof: Proof;
}

/** How far ahead of ours the clock of another machine that issues tickets may be, in milliseconds. */
const CLOCK_SKEW = 60_000;

function isFresh({ created, origin, lifetime }: Session, now: number): boolean {
  const end = Math.min(created + 1000 * lifetime, origin + 1000 * MAX_LIFETIME);
  return now >= created - CLOCK_SKEW && now < end;
}

/**
 * Resuming must let in nobody whom a full handshake would now refuse. So the PSK is looked up and
 * the chain is verified again, which also keeps apart servers that share ticket keys but not CAs.
 */
export function* vet(
  peer: Peer,
  session: Session | undefined,
  findPsk: (identity: Uint8Array) => Task<Psk | undefined>,
): Task<Resumable | undefined> {
  const { settings } = peer;
  if (
    !session ||
    peer.previous ||
    !isFresh(session, settings.now()) ||
    !settings.suites.includes(session.suite) ||
    session.serverName !== (peer.serverName ?? "") ||
    (session.flags & ~(EXTENDED_MASTER_SECRET | BY_PSK)) !== policyFlags(peer)
  ) {
    return undefined;
  }

  let proof: Proof = { chain: [] };
  if (session.chain.length) {
    const judged =
      CERTIFICATES && settings.certificates && (yield* judgeChain(peer, session.chain));
    if (!judged || judged.refusal) return undefined;
    proof = judged.proof;
  }
  if (!(session.flags & BY_PSK)) return settings.certificates ? { session, proof } : undefined;

  const psk = yield* findPsk(session.pskIdentity);
  const byPsk = psk && pskProof(session.suite.hash, psk);
  // Nothing tells whether an opaque key is still the same, so its sessions are not resumed.
  const sameKey = byPsk?.pskCheck.length && equalBytes(byPsk.pskCheck, session.pskCheck);
  return sameKey ? { session, proof: { ...proof, ...byPsk } } : undefined;
}

export function resume(peer: Peer, { session, proof }: Resumable): void {
  peer.resumed = true;
  peer.session = session;
  peer.proof = proof;
}

/** Waits for a store. If that fails, so does only the shortcut that it was to give. */
export function* attempt<T>(call: () => MaybePromise<T>): Task<T | undefined> {
  try {
    return yield* wait(call());
  } catch {
    return undefined;
  }
}

/** The session that a cache or a ticket holds, if it holds one that can be read. */
export function* recall(
  peer: Peer,
  fetch: () => MaybePromise<Uint8Array | undefined>,
): Task<Session | undefined> {
  const saved = yield* attempt(fetch);
  return saved && (yield* attempt(() => openSession(peer, saved)));
}

/** Tells a store something, without waiting to hear how it went. */
export function tell(call: () => MaybePromise<unknown>): void {
  new Promise((resolve) => resolve(call())).catch(() => undefined);
}
