// The messages of TLS 1.2 that carry certificates and signatures (RFC 5246, 7.4).
import { concat, concatAll, type Task } from "@tinsel/core";
import type { PublicKey } from "@tinsel/pk";
import { allowsKeyUsage, type KeyUsage } from "@tinsel/x509";
import { peerSchemes } from "../extensions/signature-algorithms.ts";
import { peerGroups } from "../extensions/supported-groups.ts";
import type { Handshake, Peer, ServerPeer } from "../handshake/peer.ts";
import { UNSUPPORTED_CERTIFICATE } from "../wire/alert-types.ts";
import type { ClientHello } from "../wire/hello.ts";
import {
  CERTIFICATE,
  CERTIFICATE_REQUEST,
  CERTIFICATE_VERIFY,
  SERVER_HELLO_DONE,
} from "../wire/message-types.ts";
import type { Reader } from "../wire/reader.ts";
import { idList, vector } from "../wire/writer.ts";
import { readAuthorities, writeAuthorities } from "./authorities.ts";
import { acceptChain, badCertificate } from "./chain.ts";
import type { ParsedIdentity } from "./credentials.ts";
import {
  checkSignature,
  chooseSigner,
  encodedChain,
  type Signer,
  sign,
  signerOf,
} from "./signatures.ts";

const RSA_SIGN = 1;
const ECDSA_SIGN = 64;
/** What a client that states no schemes takes (RFC 5246, 7.4.1.4.1): SHA-1. */
const IMPLIED_SCHEMES = [0x0201, 0x0203];

/** The two steps of client authentication, before and after ClientKeyExchange. */
export interface ClientAuthentication {
  chain(): Handshake<void> | undefined;
  proof(): Handshake<void>;
}

/** How a key exchange uses the server's certificate. */
export interface Authentication {
  /** On a server: the identity that suits this client, if any does. */
  choose(peer: Peer, hello: ClientHello): Signer | undefined;
  sendChain(peer: Peer): void;
  receiveChain(peer: Peer): Handshake<void>;
  /** Where the server signs its parameters. */
  signParams?(peer: Peer, params: Uint8Array): Task<Uint8Array>;
  /** Checks the signature that ends ServerKeyExchange, over what has been read of it. */
  checkParams?(peer: Peer, body: Reader): Task<void>;
  /** On a server: asks for the client's certificate, if it is to. */
  sendRequest(peer: ServerPeer): ClientAuthentication | undefined;
  receiveRequest(peer: Peer): Handshake<ClientAuthentication | undefined>;
}

function sendChain(peer: Peer): undefined {
  peer.send(
    CERTIFICATE,
    encodedChain(peer, (der) => vector(3, der)),
  );
}

function* receiveChain(peer: Peer, usage: KeyUsage): Handshake<void> {
  const body = yield* peer.expect(CERTIFICATE);
  yield* acceptChain(peer, body.end(body.list(3, (item) => item.vector(3, 1), 0)), usage);
}

function sendRequest(peer: ServerPeer): ClientAuthentication | undefined {
  if (peer.credentials?.clientAuth === "none") return undefined;
  const types = vector(1, [RSA_SIGN, ECDSA_SIGN]);
  peer.send(
    CERTIFICATE_REQUEST,
    concat(types, idList(peer.settings.schemes), writeAuthorities(peer)),
  );
  return {
    chain: () => receiveChain(peer, "digitalSignature"),
    *proof() {
      if (!peer.proof.chain.length) return;
      const signed = concatAll(peer.transcript);
      yield* checkSignature(peer, yield* peer.expect(CERTIFICATE_VERIFY), signed);
    },
  };
}

function* receiveRequest(peer: Peer): Handshake<ClientAuthentication | undefined> {
  const body = yield* peer.optional(CERTIFICATE_REQUEST, SERVER_HELLO_DONE);
  if (!body) return undefined;
  const types = body.vector(1, 1);
  const accepted = body.ids();
  const suits = (identity: ParsedIdentity): Signer | undefined =>
    types.includes(identity.key.publicKey.type === "rsa" ? RSA_SIGN : ECDSA_SIGN)
      ? signerOf(peer, identity, accepted)
      : undefined;
  peer.signer = chooseSigner(peer, suits, body.end(readAuthorities(body)));
  return {
    chain: () => sendChain(peer),
    *proof() {
      if (peer.signer) peer.send(CERTIFICATE_VERIFY, yield* sign(peer, concatAll(peer.transcript)));
    },
  };
}

function authentication(
  keyFits: (key: PublicKey) => boolean,
  usage: KeyUsage,
  signerFor: (identity: ParsedIdentity, peer: Peer, hello: ClientHello) => Signer | undefined,
): Authentication {
  return {
    choose: (peer, hello) =>
      chooseSigner(peer, (identity) => {
        const key = identity.key.publicKey;
        const knowsCurve = !key.curve || (peerGroups(hello)?.includes(key.curve.tlsId) ?? true);
        const suits = keyFits(key) && knowsCurve && allowsKeyUsage(identity.chain[0], usage);
        return suits ? signerFor(identity, peer, hello) : undefined;
      }),
    sendChain,
    *receiveChain(peer) {
      yield* receiveChain(peer, usage);
      if (!keyFits(peer.proof.chain[0].publicKey)) {
        const message = `The server's certificate has the wrong type of key for ${peer.suite.name}.`;
        badCertificate(message, UNSUPPORTED_CERTIFICATE);
      }
    },
    sendRequest,
    receiveRequest,
  };
}

/** The server signs its parameters. RFC 8422 puts Ed25519 under the ECDSA suites. */
export function signedBy(type: "rsa" | "ec"): Authentication {
  const signed = (peer: Peer, params: Uint8Array): Uint8Array =>
    concat(peer.clientRandom, peer.serverRandom, params);
  return {
    ...authentication(
      (key) => (key.type === "rsa") === (type === "rsa"),
      "digitalSignature",
      (identity, peer, hello) =>
        signerOf(peer, identity, peerSchemes(hello.extensions) ?? IMPLIED_SCHEMES),
    ),
    signParams: (peer, params) => sign(peer, signed(peer, params)),
    checkParams: (peer, body) =>
      checkSignature(peer, body, signed(peer, body.source.subarray(0, body.offset))),
  };
}

/** The server proves itself by decrypting the secret. */
export const decryptingKey = (): Authentication =>
  authentication(
    (key) => key.type === "rsa",
    "keyEncipherment",
    (identity) => identity.key.decrypt && { identity },
  );

/** The server proves itself by agreeing on the secret. */
export const agreeingKey = (): Authentication =>
  authentication(
    (key) => key.type === "ec",
    "keyAgreement",
    (identity) => identity.key.agree && { identity },
  );
