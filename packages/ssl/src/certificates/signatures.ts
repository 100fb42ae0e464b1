import { copyBytes, equalBytes, type Task, wait } from "@tinsel/core";
import { allowsKeyUsage } from "@tinsel/x509";
import { abort, illegal } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import { DECRYPT_ERROR } from "../wire/alert-types.ts";
import { hex16, listOf } from "../wire/names.ts";
import type { Reader } from "../wire/reader.ts";
import { join, u16, vector } from "../wire/writer.ts";
import type { ParsedIdentity } from "./credentials.ts";
import { type Scheme, schemeFits, schemes } from "./schemes.ts";

/** The identity that a handshake uses, and the scheme if that identity signs. */
export interface Signer {
  readonly identity: ParsedIdentity;
  readonly scheme?: Scheme;
}

/** The identity with our best scheme that it can sign with and that the peer takes. */
export function signerOf(
  peer: Peer,
  identity: ParsedIdentity,
  accepted: readonly number[],
): Signer | undefined {
  const { key, chain } = identity;
  if (!allowsKeyUsage(chain[0], "digitalSignature")) return undefined;
  const usable = peer.settings.schemes.filter(
    (scheme) =>
      schemeFits(scheme, key.publicKey, peer.version) &&
      accepted.includes(scheme.id) &&
      key.canSign?.(scheme.algorithm) !== false,
  );
  const scheme = usable.find(({ curve }) => curve === key.publicKey.curve?.name) ?? usable[0];
  return scheme && { identity, scheme };
}

/** The first identity that suits, preferring one that leads to a CA that the peer named. */
export function chooseSigner(
  peer: Peer,
  suits: (identity: ParsedIdentity) => Signer | undefined,
  authorities: readonly Uint8Array[] = [],
): Signer | undefined {
  const signers = (peer.credentials?.identities ?? []).flatMap((identity) => suits(identity) ?? []);
  const hinted = signers.find(({ identity }) =>
    identity.chain.some(({ issuer }) => authorities.some((name) => equalBytes(name, issuer.der))),
  );
  return hinted ?? signers[0];
}

/** The signer's certificate list, which is encoded once for each version. Empty without a signer. */
export function encodedChain(peer: Peer, entry: (der: Uint8Array) => Uint8Array): Uint8Array {
  if (!peer.signer) return vector(3);
  const { chain, encoded } = peer.signer.identity;
  const version = `${peer.version}`;
  // A copy, since a pooled array would pin its block for as long as the identity lives.
  encoded[version] ??= copyBytes(vector(3, ...chain.map(({ der }) => entry(der))));
  return encoded[version];
}

/** Signs with the handshake's signer, and gives the scheme and signature as they are sent. */
export function* sign(peer: Peer, message: Uint8Array): Task<Uint8Array> {
  const { identity, scheme } = peer.signer as Required<Signer>;
  const { key } = identity;
  const { random, options } = peer.settings;
  const { maxOps } = options;
  if (!peer.isClient) peer.signatureScheme = scheme.name;
  const signature = yield* maxOps && key.signTask
    ? key.signTask(scheme.algorithm, message, { random, maxOps })
    : wait(key.sign(scheme.algorithm, message, { random }));
  return join(u16(scheme.id), vector(2, signature));
}

/** Reads the scheme and signature that end `body`, and checks them with the peer's certificate. */
export function* checkSignature(peer: Peer, body: Reader, message: Uint8Array): Task<void> {
  const id = body.uint(2);
  const signature = body.end(body.vector(2));
  const key = peer.proof.chain[0].publicKey;
  const scheme = peer.settings.schemes.find((ours) => ours.id === id);
  if (!scheme || !schemeFits(scheme, key, peer.version)) {
    illegal(`signature scheme ${hex16(id)}, which was not offered or does not fit its key`);
  }
  if (peer.isClient) peer.signatureScheme = scheme.name;
  const { maxOps } = peer.settings.options;
  const good =
    maxOps && key.verifyTask
      ? yield* key.verifyTask(scheme.algorithm, message, signature, { maxOps })
      : key.verify(scheme.algorithm, message, signature);
  if (!good) abort(DECRYPT_ERROR, "The peer's signature does not match its certificate.");
}

/** For a failed negotiation: what each side has to sign with. */
export function describeSigning(peer: Peer, accepted: readonly number[] = []): string {
  const keys = (peer.credentials?.identities ?? []).map(
    ({ key: { publicKey } }) => publicKey.curve?.name ?? publicKey.type,
  );
  if (!keys.length) return "The server has no certificate for this client.";
  return `The client's signature schemes are ${listOf(accepted, schemes())}. The server's keys are ${keys.join(", ")}.`;
}
