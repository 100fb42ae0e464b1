import { badConfig, illegal } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import type { ClientOptions } from "../options.ts";
import { MAX_FRAGMENT_LENGTH } from "../wire/extension-types.ts";
import type { Extension } from "./extension.ts";

const LENGTHS = [512, 1024, 2048, 4096];

function ourCode(options: ClientOptions): number | undefined {
  if (!options.maxFragmentLength) return undefined;
  return (
    LENGTHS.indexOf(options.maxFragmentLength) + 1 ||
    badConfig(`maxFragmentLength must be one of ${LENGTHS.join(", ")}.`)
  );
}

function apply(peer: Peer, code: number): void {
  const length = LENGTHS[code - 1] ?? illegal("an unknown maximum fragment length");
  peer.limitRecords(length, length);
}

/** RFC 6066, section 4. */
export const maxFragmentLength: Extension = {
  type: MAX_FRAGMENT_LENGTH,
  tls13: true,
  check: ourCode,
  offer(peer) {
    const code = ourCode(peer.settings.options);
    return !!code && [code];
  },
  answer(peer, body) {
    const code = body.uint(1);
    if (peer.maxIn) return undefined;
    apply(peer, code);
    return [code];
  },
  accept(peer, body) {
    const code = body.uint(1);
    if (code !== ourCode(peer.settings.options) || peer.maxIn)
      illegal("a fragment length that was not asked for");
    apply(peer, code);
  },
};
