import { copyIf, EMPTY, maskEqual, type Task, wait } from "@tinsel/core";
import { illegal } from "../errors.ts";
import { later } from "../groups/group.ts";
import type { Peer } from "../handshake/peer.ts";
import { u16, vector } from "../wire/writer.ts";
import type { Agreement } from "./types.ts";

const PREMASTER = 48;

/**
 * RFC 5246, 7.4.7.1. Whatever is wrong with the ciphertext, its padding or its version, the
 * handshake goes on with a random secret and fails at Finished, so that there is no oracle.
 */
function* decryptPremaster(peer: Peer, version: number, ciphertext: Uint8Array): Task<Uint8Array> {
  const { random } = peer.settings;
  const fallback = peer.own(random(PREMASTER));
  let secret = fallback;
  try {
    const options = { padding: "pkcs1", fallback, random } as const;
    const decrypted = yield* wait(peer.signer?.identity.key.decrypt?.(ciphertext, options));
    if (decrypted?.length === PREMASTER) secret = peer.own(decrypted);
  } catch {
    // A key held elsewhere may report bad padding by throwing, which must not show either.
  }
  copyIf(~maskEqual((secret[0] << 8) | secret[1], version), secret, fallback);
  return secret;
}

/** The client encrypts the secret to the key in the server's certificate. */
export const rsaTransport: Agreement = {
  ephemeral: false,

  server: (peer, hello) =>
    wait({
      params: EMPTY,
      finish: (message) => decryptPremaster(peer, hello.version, message.vector(2, 1)),
    }),

  client: (peer) =>
    later(() => {
      const { random, wireVersion } = peer.settings;
      const secret = peer.own(random(PREMASTER));
      secret.set(u16(wireVersion));
      const encrypted =
        peer.proof.chain[0].publicKey.encrypt?.(secret, { padding: "pkcs1", random }) ??
        illegal("a certificate whose key cannot encrypt");
      return { message: vector(2, encrypted), secret };
    }),
};
