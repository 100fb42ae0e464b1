// The messages of TLS 1.3 that carry certificates and signatures (RFC 8446, 4.3.2 and 4.4).
import { concat, toUtf8 } from "@tinsel/core";
import { abort, illegal } from "../errors.ts";
import { checkAnswered } from "../extensions/negotiate.ts";
import { peerSchemes } from "../extensions/signature-algorithms.ts";
import type { Handshake, Peer, ServerPeer } from "../handshake/peer.ts";
import { MISSING_EXTENSION } from "../wire/alert-types.ts";
import { CERTIFICATE_AUTHORITIES, SIGNATURE_ALGORITHMS } from "../wire/extension-types.ts";
import {
  type Outgoing,
  parseExtension,
  type Received,
  readExtensions,
  writeExtensions,
} from "../wire/extensions.ts";
import { CERTIFICATE, CERTIFICATE_REQUEST, CERTIFICATE_VERIFY } from "../wire/message-types.ts";
import type { Reader } from "../wire/reader.ts";
import { idList, join, vector } from "../wire/writer.ts";
import { readAuthorities, writeAuthorities } from "./authorities.ts";
import { acceptChain } from "./chain.ts";
import {
  checkSignature,
  chooseSigner,
  encodedChain,
  type Signer,
  sign,
  signerOf,
} from "./signatures.ts";

const NO_CONTEXT = [0];
const NO_EXTENSIONS = [0, 0];

const prefix = (side: string): Uint8Array =>
  toUtf8(`${" ".repeat(64)}TLS 1.3, ${side} CertificateVerify\0`);
const BY_CLIENT = /* @__PURE__ */ prefix("client");
const BY_SERVER = /* @__PURE__ */ prefix("server");

function signedContent(peer: Peer, byClient: boolean): Uint8Array {
  return concat(byClient ? BY_CLIENT : BY_SERVER, peer.transcriptHash());
}

/** Only authentication after the handshake, which we neither offer nor ask for, has a context. */
function readNoContext(body: Reader): void {
  if (body.vector(1).length) illegal("a certificate request context during the handshake");
}

/** Our identity that suits the extensions of a ClientHello or CertificateRequest. */
export function signerFor(peer: Peer, extensions: Received): Signer | undefined {
  const accepted =
    peerSchemes(extensions) ?? abort(MISSING_EXTENSION, "The peer named no signature schemes.");
  const authorities = parseExtension(extensions, CERTIFICATE_AUTHORITIES, readAuthorities);
  return chooseSigner(peer, (identity) => signerOf(peer, identity, accepted), authorities);
}

/** Certificate, and CertificateVerify if there is a signer. */
export function* authenticate(peer: Peer): Handshake<void> {
  const list = encodedChain(peer, (der) => concat(vector(3, der), NO_EXTENSIONS));
  peer.send(CERTIFICATE, join(NO_CONTEXT, list));
  if (!peer.signer) return;
  peer.send(CERTIFICATE_VERIFY, yield* sign(peer, signedContent(peer, peer.isClient)));
}

export function* verifyPeer(peer: Peer): Handshake<void> {
  const body = yield* peer.expect(CERTIFICATE);
  const entry = (item: Reader): Uint8Array => {
    const der = item.vector(3, 1);
    checkAnswered(new Map(), readExtensions(item), []);
    return der;
  };
  readNoContext(body);
  yield* acceptChain(peer, body.end(body.list(3, entry, 0)), "digitalSignature");
  if (!peer.proof.chain.length) return;
  const signed = signedContent(peer, !peer.isClient);
  yield* checkSignature(peer, yield* peer.expect(CERTIFICATE_VERIFY), signed);
}

export function sendRequest(peer: ServerPeer): void {
  const extensions: Outgoing = new Map([[SIGNATURE_ALGORITHMS, idList(peer.settings.schemes)]]);
  const authorities = writeAuthorities(peer);
  if (authorities.length > 2) extensions.set(CERTIFICATE_AUTHORITIES, authorities);
  peer.send(CERTIFICATE_REQUEST, join(NO_CONTEXT, writeExtensions(extensions)));
}

/** Whether the server asks for our certificate. If so, the signer is chosen. */
export function* receiveRequest(peer: Peer): Handshake<boolean> {
  const body = yield* peer.optional(CERTIFICATE_REQUEST, CERTIFICATE);
  if (!body) return false;
  readNoContext(body);
  peer.signer = signerFor(peer, body.end(readExtensions(body)));
  return true;
}
