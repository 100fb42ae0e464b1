// The key schedule of TLS 1.3 (RFC 8446, section 7).
import type { Aead } from "@tinsel/cipher";
import { EMPTY, isBytes, type Task, wait, wipe } from "@tinsel/core";
import { hkdfExpand, hkdfExtract } from "@tinsel/kdf";
import { type Hash, hmac } from "@tinsel/md";
import type { PskKey } from "../options.ts";
import { longLived } from "../record/dormant.ts";
import type { Protection } from "../record/protection.ts";
import { Tls13Protection } from "../record/tls13.ts";
import type { Suite } from "../suites/suites.ts";
import { logKey } from "../trace.ts";
import type { Peer } from "./peer.ts";

/** Reused, since making an array costs about as much as the HMAC. They hold no secret. */
const infoBySize: Uint8Array[] = [];

/** HKDF-Expand-Label. `label` is ASCII. */
export function expandLabel(
  hash: Hash,
  secret: Uint8Array,
  label: string,
  context: Uint8Array = EMPTY,
  length: number = hash.size,
): Uint8Array {
  const text = `tls13 ${label}`;
  const size = 4 + text.length + context.length;
  infoBySize[size] ??= new Uint8Array(size);
  const info = infoBySize[size];
  info[0] = length >> 8;
  info[1] = length;
  info[2] = text.length;
  for (let i = 0; i < text.length; i++) info[3 + i] = text.charCodeAt(i);
  info[3 + text.length] = context.length;
  info.set(context, 4 + text.length);
  return hkdfExpand(hash, secret, info, length);
}

/** What is the same in every handshake with a hash. None of it is secret. */
interface Constants {
  readonly zeros: Uint8Array;
  readonly emptyHash: Uint8Array;
  /** The salt of the handshake secret when there is no PSK. */
  readonly saltWithoutPsk: Uint8Array;
}

const constantsByHash = /* @__PURE__ */ new Map<Hash, Constants>();

function constantsOf(hash: Hash): Constants {
  let constants = constantsByHash.get(hash);
  if (!constants) {
    const zeros = new Uint8Array(hash.size);
    const emptyHash = hash(EMPTY);
    const saltWithoutPsk = expandLabel(hash, hkdfExtract(hash, zeros, zeros), "derived", emptyHash);
    constants = { zeros, emptyHash, saltWithoutPsk };
    constantsByHash.set(hash, constants);
  }
  return constants;
}

/** Derive-Secret with no messages. */
export function deriveAlone(hash: Hash, secret: Uint8Array, label: string): Uint8Array {
  return expandLabel(hash, secret, label, constantsOf(hash).emptyHash);
}

export function* earlySecret(peer: Peer, hash: Hash, key: PskKey): Task<Uint8Array> {
  return peer.own(
    isBytes(key)
      ? hkdfExtract(hash, constantsOf(hash).zeros, key)
      : yield* wait(key.tls13EarlySecret(hash)),
  );
}

/** The MAC of Finished, and of a binder. */
export function finishedMac(hash: Hash, secret: Uint8Array, transcript: Uint8Array): Uint8Array {
  const key = expandLabel(hash, secret, "finished");
  const mac = hmac(hash, key, transcript);
  wipe(key);
  return mac;
}

/** `messages` end with the ClientHello, cut before its binders (RFC 8446, 4.2.11.2). */
export function binderOf(
  hash: Hash,
  early: Uint8Array,
  resumed: boolean,
  messages: readonly Uint8Array[],
): Uint8Array {
  const key = deriveAlone(hash, early, resumed ? "res binder" : "ext binder");
  const binder = finishedMac(hash, key, hash(messages));
  wipe(key);
  return binder;
}

/** The secret behind early data. The transcript is the first ClientHello. */
export function earlyTrafficSecret(peer: Peer, hash: Hash, early: Uint8Array): Uint8Array {
  const secret = peer.own(expandLabel(hash, early, "c e traffic", hash(peer.transcript[0])));
  logKey(peer, "CLIENT_EARLY_TRAFFIC_SECRET", secret);
  return secret;
}

export function trafficKeys(
  suite: Suite,
  secret: Uint8Array,
  duringHandshake: boolean,
): Protection {
  const { hash, cipher } = suite;
  const key = expandLabel(hash, secret, "key", EMPTY, cipher.lengths[1]);
  const make = cipher.aead as (key: Uint8Array) => Aead;
  const aead = duringHandshake ? make(key) : longLived(make, key);
  wipe(key);
  return new Tls13Protection(aead, expandLabel(hash, secret, "iv", EMPTY, 12), duringHandshake);
}

/** One stage of the schedule: its secret, and the traffic secrets of our side and the other. */
export interface Stage {
  readonly secret: Uint8Array;
  readonly ours: Uint8Array;
  readonly theirs: Uint8Array;
}

function stage(peer: Peer, secret: Uint8Array, transcript: Uint8Array, handshake: boolean): Stage {
  const [client, server] = ["CLIENT", "SERVER"].map((side) => {
    const label = `${side === "CLIENT" ? "c" : "s"} ${handshake ? "hs" : "ap"} traffic`;
    const traffic = peer.own(expandLabel(peer.suite.hash, secret, label, transcript));
    logKey(peer, side + (handshake ? "_HANDSHAKE_TRAFFIC_SECRET" : "_TRAFFIC_SECRET_0"), traffic);
    return traffic;
  });
  const [ours, theirs] = peer.isClient ? [client, server] : [server, client];
  return { secret: peer.own(secret), ours, theirs };
}

/** The transcript ends with ServerHello. */
export function handshakeStage(peer: Peer, early?: Uint8Array, shared?: Uint8Array): Stage {
  const { hash } = peer.suite;
  const { zeros, saltWithoutPsk } = constantsOf(hash);
  const salt = early ? peer.own(deriveAlone(hash, early, "derived")) : saltWithoutPsk;
  return stage(peer, hkdfExtract(hash, salt, shared ?? zeros), peer.transcriptHash(), true);
}

export interface ApplicationStage extends Stage {
  readonly exporter: Uint8Array;
}

/** The transcript ends with the server's Finished. */
export function applicationStage(peer: Peer, handshake: Stage): ApplicationStage {
  const { hash } = peer.suite;
  const salt = peer.own(deriveAlone(hash, handshake.secret, "derived"));
  const master = hkdfExtract(hash, salt, constantsOf(hash).zeros);
  const transcript = peer.transcriptHash();
  const exporter = peer.own(expandLabel(hash, master, "exp master", transcript));
  logKey(peer, "EXPORTER_SECRET", exporter);
  return { ...stage(peer, master, transcript, false), exporter };
}

/** The transcript ends with the client's Finished. */
export function resumptionSecret(peer: Peer, application: Stage): Uint8Array {
  return expandLabel(peer.suite.hash, application.secret, "res master", peer.transcriptHash());
}
