// The key schedule of TLS 1.3 (RFC 8446, section 7).
import type { Aead } from "@tinsel/cipher";
import {
  type Allocate,
  briefBytes,
  EMPTY,
  isBytes,
  lastingBytes,
  type Task,
  wait,
  wipe,
} from "@tinsel/core";
import { hkdfExpand, hkdfExtract } from "@tinsel/kdf";
import { type Hash, hmac } from "@tinsel/md";
import type { PskKey } from "../options.ts";
import { longLived } from "../record/dormant.ts";
import type { Protection } from "../record/protection.ts";
import { Tls13Protection } from "../record/tls13.ts";
import type { Suite } from "../suites/suites.ts";
import { logKey } from "../trace.ts";
import type { Peer } from "./peer.ts";

const PREFIX = "tls13 ";

/** HKDF-Expand-Label. `label` is ASCII. */
export function expandLabel(
  hash: Hash,
  secret: Uint8Array,
  label: string,
  context: Uint8Array = EMPTY,
  length: number = hash.size,
  allocate: Allocate = briefBytes,
): Uint8Array {
  const info = briefBytes(4 + PREFIX.length + label.length + context.length);
  let at = 0;
  info[at++] = length >> 8;
  info[at++] = length;
  info[at++] = PREFIX.length + label.length;
  for (let i = 0; i < PREFIX.length; i++) info[at++] = PREFIX.charCodeAt(i);
  for (let i = 0; i < label.length; i++) info[at++] = label.charCodeAt(i);
  info[at++] = context.length;
  info.set(context, at);
  return hkdfExpand(hash, secret, info, length, allocate);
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
      ? hkdfExtract(hash, constantsOf(hash).zeros, key, briefBytes)
      : yield* wait(key.tls13EarlySecret(hash)),
  );
}

/** The MAC of Finished, and of a binder. */
export function finishedMac(hash: Hash, secret: Uint8Array, transcript: Uint8Array): Uint8Array {
  const key = expandLabel(hash, secret, "finished");
  const mac = hmac(hash, key, transcript, briefBytes(hash.size));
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
  return derive(peer, hash, early, "c e traffic", hash(peer.transcript[0]));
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
  const iv = expandLabel(
    hash,
    secret,
    "iv",
    EMPTY,
    12,
    duringHandshake ? briefBytes : lastingBytes,
  );
  return new Tls13Protection(aead, iv, duringHandshake);
}

/** One stage of the schedule: its secret, and the traffic secrets of our side and the other. */
export interface Stage {
  readonly secret: Uint8Array;
  readonly ours: Uint8Array;
  readonly theirs: Uint8Array;
}

/** The name of each secret in a key log. */
const LOGGED = {
  "c e traffic": "CLIENT_EARLY_TRAFFIC_SECRET",
  "c hs traffic": "CLIENT_HANDSHAKE_TRAFFIC_SECRET",
  "s hs traffic": "SERVER_HANDSHAKE_TRAFFIC_SECRET",
  "c ap traffic": "CLIENT_TRAFFIC_SECRET_0",
  "s ap traffic": "SERVER_TRAFFIC_SECRET_0",
  "exp master": "EXPORTER_SECRET",
};

/** Derive-Secret, for one that the handshake owns and the key log shows. */
function derive(
  peer: Peer,
  hash: Hash,
  secret: Uint8Array,
  label: keyof typeof LOGGED,
  transcript: Uint8Array,
): Uint8Array {
  const derived = peer.own(expandLabel(hash, secret, label, transcript));
  logKey(peer, LOGGED[label], derived);
  return derived;
}

function stage(peer: Peer, secret: Uint8Array, transcript: Uint8Array, handshake: boolean): Stage {
  const {
    suite: { hash },
    isClient,
  } = peer;
  peer.own(secret);
  const client = derive(
    peer,
    hash,
    secret,
    handshake ? "c hs traffic" : "c ap traffic",
    transcript,
  );
  const server = derive(
    peer,
    hash,
    secret,
    handshake ? "s hs traffic" : "s ap traffic",
    transcript,
  );
  return { secret, ours: isClient ? client : server, theirs: isClient ? server : client };
}

/** The transcript ends with ServerHello. */
export function handshakeStage(peer: Peer, early?: Uint8Array, shared?: Uint8Array): Stage {
  const { hash } = peer.suite;
  const { zeros, saltWithoutPsk } = constantsOf(hash);
  const salt = early ? peer.own(deriveAlone(hash, early, "derived")) : saltWithoutPsk;
  return stage(
    peer,
    hkdfExtract(hash, salt, shared ?? zeros, briefBytes),
    peer.transcriptHash(),
    true,
  );
}

export interface ApplicationStage extends Stage {
  readonly exporter: Uint8Array;
}

/** The transcript ends with the server's Finished. */
export function applicationStage(peer: Peer, handshake: Stage): ApplicationStage {
  const { hash } = peer.suite;
  const salt = peer.own(deriveAlone(hash, handshake.secret, "derived"));
  const master = hkdfExtract(hash, salt, constantsOf(hash).zeros, briefBytes);
  const transcript = peer.transcriptHash();
  const exporter = derive(peer, hash, master, "exp master", transcript);
  const { ours, theirs } = stage(peer, master, transcript, false);
  return { secret: master, ours, theirs, exporter };
}

/** The transcript ends with the client's Finished. */
export function resumptionSecret(peer: Peer, application: Stage): Uint8Array {
  const { hash } = peer.suite;
  // A client keeps it for the tickets to come.
  const allocate = peer.isClient ? lastingBytes : briefBytes;
  return expandLabel(
    hash,
    application.secret,
    "res master",
    peer.transcriptHash(),
    hash.size,
    allocate,
  );
}
