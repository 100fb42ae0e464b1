import { MBEDTLS_PSK_MAX_LEN } from "@tinsel/config";
import {
  copyBytes,
  EMPTY,
  fromLatin1,
  fromUtf8,
  isBytes,
  lastingBytes,
  lastingCopy,
  printable,
  type Task,
  toBytes,
  wait,
} from "@tinsel/core";
import { type Hash, hmac } from "@tinsel/md";
import { abort, badConfig } from "../errors.ts";
import type { PskKey } from "../options.ts";
import { UNKNOWN_PSK_IDENTITY } from "../wire/alert-types.ts";
import type { ClientPeer, Peer, Proof, ServerPeer } from "./peer.ts";

export interface Psk {
  readonly identity: Uint8Array;
  readonly key: PskKey;
}

export function identityText(identity: Uint8Array): string {
  return fromUtf8(identity) ?? fromLatin1(identity);
}

export function checkPsk(identity: string | Uint8Array, key: PskKey): Psk {
  const fits = isBytes(key)
    ? key.length > 0 && key.length <= MBEDTLS_PSK_MAX_LEN
    : key?.tls12MasterSecret;
  if (!fits) badConfig(`A PSK must be a Uint8Array of 1 to ${MBEDTLS_PSK_MAX_LEN} bytes.`);
  return { identity: lastingCopy(toBytes(identity, "The PSK identity")), key };
}

export function clientPsk({ settings: { options } }: ClientPeer): Psk | undefined {
  return options.psk && checkPsk(options.psk.identity, options.psk.key);
}

export function* lookUpPsk(peer: ServerPeer, identity: Uint8Array): Task<Psk | undefined> {
  const key = yield* wait(peer.settings.options.psk?.(identityText(identity), copyBytes(identity)));
  return key ? checkPsk(identity, key) : undefined;
}

const shown = (identity: Uint8Array): string => printable(identityText(identity).slice(0, 128));

export function unknownIdentity(identity: Uint8Array): never {
  return abort(
    UNKNOWN_PSK_IDENTITY,
    `There is no PSK for the client's identity "${shown(identity)}".`,
  );
}

/** The part of a {@link Proof} that a PSK gives. */
export function pskProof(
  hash: Hash,
  { identity, key }: Psk,
): Required<Pick<Proof, "pskIdentity" | "pskCheck">> {
  return {
    pskIdentity: identity,
    pskCheck: isBytes(key) ? hmac(hash, key, "tinsel session", lastingBytes(hash.size)) : EMPTY,
  };
}

export function usePsk(peer: Peer, psk: Psk): void {
  peer.proof = { ...peer.proof, ...pskProof(peer.suite.hash, psk) };
}
