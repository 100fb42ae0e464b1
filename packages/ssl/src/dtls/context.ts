// An established DTLS connection as bytes. docs/formats.md has the layout.
import { MBEDTLS_SSL_DTLS_SRTP } from "@tinsel/config";
import {
  checkBytes,
  concat,
  copyBytes,
  EMPTY,
  equalBytes,
  fail,
  fromUtf8,
  toHex,
  toUtf8,
  uintToBytes,
  wipe,
} from "@tinsel/core";
import { parseCertificateDer } from "@tinsel/x509";
import type { Claim } from "../connection-types.ts";
import { badCall } from "../errors.ts";
import { checkSrtpProfile } from "../extensions/srtp.ts";
import { CERTIFICATES } from "../features.ts";
import type { Established } from "../handshake/established.ts";
import { establish, keyBlock, protectionOf, type Tls12State } from "../handshake/tls12.ts";
import { ownHash } from "../own-hash.ts";
import type { Settings } from "../settings.ts";
import { suiteById } from "../suites/suites.ts";
import { hex16 } from "../wire/names.ts";
import { Reader } from "../wire/reader.ts";
import { u16, vector } from "../wire/writer.ts";
import { Receiver, type Window } from "./receiver.ts";
import { Sender } from "./sender.ts";
import type { DatagramTransport } from "./transport.ts";

const FORMAT = 1;
const CHECKSUM = 16;

/** What was saved, read and ready to be put into a transport. */
export interface Context {
  /** Differs for each time that a connection is saved. */
  readonly id: string;
  readonly address: string;
  readonly state: Tls12State;
  readonly limits: readonly [maxIn: number, maxOut: number];
  readonly sending: readonly [epoch: number, sequence: number];
  readonly receiving: Window & { readonly epoch: number };
}

/** Against damage, not forgery: a lowered sequence number would repeat nonces. */
function checksum(bytes: Uint8Array): Uint8Array {
  return ownHash(bytes).subarray(0, CHECKSUM);
}

export function writeContext(
  settings: Settings,
  state: Tls12State,
  { sender, receiver, maxIn, maxOut }: DatagramTransport,
  address = "",
): Uint8Array {
  const { proof, connectionIds, srtp } = state;
  const flags = [
    settings.isClient,
    state.resumed,
    state.extendedMasterSecret,
    state.encryptThenMac,
    state.secureRenegotiation,
    proof.authorized,
    proof.pskIdentity,
    connectionIds,
  ].reduce<number>((bits, flag, i) => bits | (flag ? 1 << i : 0), 0);
  const texts = [
    address,
    state.serverName,
    state.alpn,
    state.group,
    state.signatureScheme,
    srtp?.profile,
  ];
  const parts = [
    ...texts.map((text = "") => toUtf8(text)),
    ...[srtp?.mki, proof.pskIdentity, proof.pskCheck, connectionIds?.[0], connectionIds?.[1]],
  ];
  const saved = concat(
    [FORMAT, flags],
    settings.random(16),
    ...[state.suite.id, maxIn, maxOut, sender.epoch, receiver.epoch].map(u16),
    ...[sender.sequence, receiver.top + 1].map((number) => uintToBytes(number, 6)),
    ...[receiver.recent, receiver.older].map((bits) => uintToBytes(bits >>> 0, 4)),
    state.master,
    state.randoms,
    ...state.finished,
    ...parts.map((part = EMPTY) => vector(2, part)),
    vector(3, ...proof.chain.map(({ der }) => vector(3, der))),
    new Uint8Array(CHECKSUM),
  );
  saved.set(checksum(saved.subarray(0, -CHECKSUM)), saved.length - CHECKSUM);
  return saved;
}

export function readContext(settings: Settings, saved: Uint8Array): Context {
  if (checkBytes(saved, "The saved connection")[0] !== FORMAT) {
    fail(
      "MBEDTLS_ERR_SSL_VERSION_MISMATCH",
      "That is no saved connection, or one already restored, or one of a later version.",
    );
  }
  const body = new Reader(saved.subarray(1, -CHECKSUM), "saved connection");
  body.check(equalBytes(checksum(saved.subarray(0, -CHECKSUM)), saved.subarray(-CHECKSUM)));
  const flags = body.uint(1);
  const [
    isClient,
    resumed,
    extendedMasterSecret,
    encryptThenMac,
    secureRenegotiation,
    authorized,
    byPsk,
    hasIds,
  ] = Array.from({ length: 8 }, (_, i) => !!(flags & (1 << i)));
  if (isClient !== settings.isClient) badCall("That connection was saved by the other side.");

  const id = toHex(body.bytes(16));
  const [suiteId, maxIn, maxOut, sendEpoch, epoch, sequence, top, recent, older] = [
    2, 2, 2, 2, 2, 6, 6, 4, 4,
  ].map((size) => body.uint(size));
  const [master, randoms, ...finished] = [48, 64, 12, 12].map((size) =>
    copyBytes(body.bytes(size)),
  );
  const [address = "", serverName, alpn, group, signatureScheme, profile] = Array.from(
    { length: 6 },
    () => fromUtf8(body.vector(2)) || undefined,
  );
  const [mki, pskIdentity, pskCheck, ours, theirs] = Array.from({ length: 5 }, () =>
    copyBytes(body.vector(2)),
  );
  const ders = body.end(body.list(3, (item) => copyBytes(item.vector(3, 1)), 0));
  const suite =
    suiteById(suiteId, settings.suites) ??
    badCall(`Its suite ${hex16(suiteId)} is not enabled here.`);
  const chain = CERTIFICATES ? ders.map((der) => parseCertificateDer(der)) : [];
  return {
    id,
    address,
    limits: [maxIn, maxOut],
    sending: [sendEpoch, sequence],
    receiving: { epoch, top: top - 1, recent: recent | 0, older: older | 0 },
    state: {
      ...{ suite, master, randoms, finished, serverName, alpn, group, signatureScheme },
      ...{ resumed, extendedMasterSecret, encryptThenMac, secureRenegotiation },
      proof: { chain, authorized, ...(byPsk && { pskIdentity, pskCheck }) },
      connectionIds: hasIds ? [ours, theirs] : undefined,
      srtp:
        MBEDTLS_SSL_DTLS_SRTP && profile ? { profile: checkSrtpProfile(profile), mki } : undefined,
    },
  };
}

/** Wipes `saved`, so that at least these bytes cannot be used again, and then makes the claim. */
export async function claimContext(
  context: Context,
  saved: Uint8Array,
  claim: Claim,
): Promise<void> {
  if (typeof claim !== "function") badCall("Restoring needs a `claim` function.");
  wipe(saved);
  let granted = false;
  try {
    granted = (await claim(context.id)) === true;
  } finally {
    if (!granted) wipe(context.state.master);
  }
  if (!granted)
    badCall("That connection has been restored before. Doing so again would repeat nonces.");
}

/** Gives a transport the keys and counters of a context. */
export function loadContext(
  settings: Settings,
  context: Context,
  transport: DatagramTransport,
): Established {
  const { state, sending, receiving, limits } = context;
  const { isClient, random } = settings;
  const [ours, theirs] = state.connectionIds ?? [];
  const block = keyBlock(state);
  const sender = new Sender(sending[0], protectionOf(state, block, isClient, random), theirs);
  const receiver = new Receiver(
    receiving.epoch,
    protectionOf(state, block, !isClient, random),
    ours,
  );
  wipe(block);
  sender.sequence = sending[1];
  transport.sender = sender;
  transport.receiver = Object.assign(receiver, receiving);
  transport.maxIn = Math.min(transport.maxIn, limits[0]);
  transport.maxOut = Math.min(transport.maxOut, limits[1]);
  return establish(state, sender.keys.engine as string);
}
