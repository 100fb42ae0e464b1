// The keys and the Finished messages of TLS 1.2 and DTLS 1.2, which are the same for both sides.
import { MBEDTLS_SSL_DTLS_SRTP, MBEDTLS_SSL_RENEGOTIATION } from "@tinsel/config";
import {
  briefBytes,
  concatInto,
  copyBytes,
  EMPTY,
  equalBytes,
  isBytes,
  lastingBytes,
  lastingCopy,
  type Random,
  type Task,
  wait,
} from "@tinsel/core";
import { tls12Prf } from "@tinsel/kdf";
import { abort, badCall } from "../errors.ts";
import { srtpKeys } from "../extensions/srtp.ts";
import type { Protection } from "../record/protection.ts";
import { logKey } from "../trace.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import { CHANGE, CHANGE_CIPHER_SPEC } from "../wire/content-types.ts";
import { FINISHED } from "../wire/message-types.ts";
import { join, u16, vector } from "../wire/writer.ts";
import { type Established, infoOf, type Outcome } from "./established.ts";
import { expectFinished } from "./finished.ts";
import type { Handshake, Peer, Proof } from "./peer.ts";
import { type Psk, usePsk } from "./psk.ts";

const MASTER_SECRET = 48;
const VERIFY_DATA = 12;

/** What a connection keeps in order to export keys, to renegotiate and to be saved. */
export interface Tls12State
  extends Outcome,
    Pick<Peer, "extendedMasterSecret" | "encryptThenMac" | "secureRenegotiation" | "srtp"> {
  master: Uint8Array;
  /** The client's, then the server's. */
  readonly randoms: Uint8Array;
  /** Likewise. */
  readonly finished: Uint8Array[];
}

/** RFC 5246, 8.1, with RFC 4279 and RFC 7627. The transcript ends with ClientKeyExchange. */
export function* masterSecret(peer: Peer, secret?: Uint8Array, psk?: Psk): Task<Uint8Array> {
  const { hash } = peer.suite;
  const extended = peer.extendedMasterSecret;
  const label = extended ? "extended master secret" : "master secret";
  const seed = extended ? peer.transcriptHash() : join(peer.clientRandom, peer.serverRandom);
  let premaster = secret ?? EMPTY;
  if (psk) {
    const { key } = psk;
    usePsk(peer, psk);
    if (!isBytes(key))
      return peer.own(yield* wait(key.tls12MasterSecret(hash, label, copyBytes(seed), secret)));
    const other = secret ?? briefBytes(key.length);
    premaster = peer.own(join(u16(other.length), other, u16(key.length), key));
  }
  return peer.own(tls12Prf(hash, premaster, label, seed, MASTER_SECRET, briefBytes));
}

/** Takes what the connection will keep out of a handshake whose master secret is known. */
function stateOf(peer: Peer, master: Uint8Array): Tls12State {
  if (MBEDTLS_SSL_RENEGOTIATION && peer.previous) checkSamePeer(peer.previous.proof, peer.proof);
  logKey(peer, "CLIENT_RANDOM", master);
  return {
    suite: peer.suite,
    proof: peer.proof,
    resumed: peer.resumed,
    group: peer.group,
    signatureScheme: peer.signatureScheme,
    alpn: peer.alpn,
    serverName: peer.serverName,
    connectionIds: peer.connectionIds,
    extendedMasterSecret: peer.extendedMasterSecret,
    encryptThenMac: peer.encryptThenMac,
    // Resumed without the extended master secret, Finished does not tell connections apart.
    secureRenegotiation: peer.secureRenegotiation && (peer.extendedMasterSecret || !peer.resumed),
    srtp: peer.srtp,
    master,
    randoms: concatInto(lastingBytes, [peer.clientRandom, peer.serverRandom]),
    finished: [EMPTY, EMPTY],
  };
}

/** A renegotiation may add to what the peer has proved, but not change it. */
function checkSamePeer(before: Proof, now: Proof): void {
  const kept = (old?: Uint8Array, current: Uint8Array = EMPTY): boolean =>
    !old || equalBytes(old, current);
  if (
    !kept(before.chain[0]?.der, now.chain[0]?.der) ||
    !kept(before.pskIdentity, now.pskIdentity)
  ) {
    abort(HANDSHAKE_FAILURE, "The peer changed its identity when it renegotiated.");
  }
}

/** RFC 5246, 6.3. */
export function keyBlock({ suite, master, randoms }: Tls12State): Uint8Array {
  const [mac, key, iv] = suite.cipher.lengths;
  // The server's random comes first here.
  const seed = briefBytes(64);
  for (let i = 0; i < 64; i++) seed[i] = randoms[i ^ 32];
  return tls12Prf(suite.hash, master, "key expansion", seed, 2 * (mac + key + iv), briefBytes);
}

/** One side's share of the key block, ready for use. */
export function protectionOf(
  state: Tls12State,
  block: Uint8Array,
  client: boolean,
  random: Random,
): Protection {
  let end = 0;
  const [macKey, key, iv] = state.suite.cipher.lengths.map((length) => {
    const start = client ? end : end + length;
    end += 2 * length;
    return block.subarray(start, start + length);
  });
  return state.suite.cipher.protect([macKey, key, iv], !!state.encryptThenMac, random);
}

/** The end of a handshake, in which each side changes its keys and sends Finished. */
export interface Ending {
  readonly peer: Peer;
  readonly state: Tls12State;
  readonly block: Uint8Array;
  /** Of our keys, once they are in use. */
  engine: string;
}

export function ending(peer: Peer, master: Uint8Array): Ending {
  const state = stateOf(peer, master);
  return { peer, state, block: peer.own(keyBlock(state)), engine: "" };
}

function keysOf({ peer, state, block }: Ending, client: boolean): Protection {
  return protectionOf(state, block, client, peer.settings.random);
}

function verifyData({ peer, state }: Ending, client: boolean): Uint8Array {
  const label = client ? "client finished" : "server finished";
  const transcript = peer.transcriptHash();
  const data = tls12Prf(
    state.suite.hash,
    state.master,
    label,
    transcript,
    VERIFY_DATA,
    lastingBytes,
  );
  state.finished[client ? 0 : 1] = data;
  return data;
}

export function sendFinished(end: Ending): void {
  const { transport, isClient, connectionIds } = end.peer;
  const keys = keysOf(end, isClient);
  end.engine = keys.engine as string;
  transport.sendRecord(CHANGE_CIPHER_SPEC, CHANGE);
  transport.setWriteKeys(keys, connectionIds?.[1]);
  end.peer.send(FINISHED, verifyData(end, isClient));
}

export function* receiveFinished(end: Ending): Handshake<void> {
  const { peer } = end;
  peer.awaited = FINISHED;
  yield CHANGE_CIPHER_SPEC;
  peer.unconfirmed = true;
  peer.transport.setReadKeys(keysOf(end, !peer.isClient), peer.connectionIds?.[0]);
  yield* expectFinished(peer, verifyData(end, !peer.isClient));
}

/** The handshake wipes its own master secret, so the connection gets a copy. */
export function established({ state, engine }: Ending): Established {
  state.master = lastingCopy(state.master);
  return establish(state, engine);
}

/** RFC 5705. These labels would give away the connection's own secrets. */
const RESERVED = /^((client|server) finished|(extended )?master secret|key expansion)/;

export function establish(state: Tls12State, engine: string): Established {
  const exportKey: Established["exportKey"] = (label, length, context) => {
    // Disposal leaves zeros, from which keys would still seem to come.
    if (!state.master.reduce((bits, byte) => bits | byte)) badCall("The connection has ended.");
    if (RESERVED.test(label)) badCall("That label is reserved.");
    const seed = context ? join(state.randoms, vector(2, context)) : state.randoms;
    return tls12Prf(state.suite.hash, state.master, label, seed, length);
  };
  const info = infoOf(state, engine);
  return {
    info:
      MBEDTLS_SSL_DTLS_SRTP && state.srtp
        ? { ...info, srtp: srtpKeys(state.srtp, exportKey) }
        : info,
    secrets: [state.master],
    tls12: state,
    exportKey,
  };
}
