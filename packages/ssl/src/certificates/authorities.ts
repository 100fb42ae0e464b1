// The names of the CAs that a side trusts, as a hint for the other's choice of certificate.
import type { ServerPeer } from "../handshake/peer.ts";
import type { Reader } from "../wire/reader.ts";
import { vector } from "../wire/writer.ts";

/** A longer list is left out, which means "any": a part of it would mislead. */
const MAX_BYTES = 16000;

export function writeAuthorities({ settings, credentials }: ServerPeer): Uint8Array {
  const names = settings.options.caHints === false ? [] : (credentials?.trust?.subjects?.() ?? []);
  const length = names.reduce((sum, name) => sum + 2 + name.der.length, 0);
  return vector(2, ...(length > MAX_BYTES ? [] : names.map((name) => vector(2, name.der))));
}

export function readAuthorities(body: Reader): Uint8Array[] {
  return body.list(2, (item) => item.vector(2, 1), 0);
}
