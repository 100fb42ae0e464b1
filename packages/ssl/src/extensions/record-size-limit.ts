import { MBEDTLS_SSL_IN_CONTENT_LEN } from "@tinsel/config";
import { illegal, inRange } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import type { ClientOptions } from "../options.ts";
import { MAX_CONTENT } from "../record/protection.ts";
import { RECORD_SIZE_LIMIT } from "../wire/extension-types.ts";
import type { Reader } from "../wire/reader.ts";
import { type Part, u16 } from "../wire/writer.ts";
import type { Extension } from "./extension.ts";

const SMALLEST = 64;

/** A server that has both extensions takes this one, so it must ask as much as the other. */
function ourLimit({ recordSizeLimit, maxFragmentLength }: ClientOptions): number {
  const asked = recordSizeLimit ?? maxFragmentLength ?? MAX_CONTENT;
  return Math.min(
    inRange("recordSizeLimit", asked, SMALLEST, MAX_CONTENT),
    MBEDTLS_SSL_IN_CONTENT_LEN,
  );
}

/** TLS 1.3 counts the content type too, so there a full record is one byte more. */
function write(peer: Peer, tls13: boolean): Part {
  const limit = ourLimit(peer.settings.options);
  return u16(tls13 && limit === MAX_CONTENT ? limit + 1 : limit);
}

function read(peer: Peer, body: Reader): void {
  const limit = body.uint(2);
  if (limit < SMALLEST) illegal(`a record size limit of ${limit} bytes`);
  peer.limitRecords(ourLimit(peer.settings.options), peer.version === "1.3" ? limit - 1 : limit);
}

/** RFC 8449. */
export const recordSizeLimit: Extension = {
  type: RECORD_SIZE_LIMIT,
  tls13: true,
  check: ourLimit,
  offer: (peer) => write(peer, peer.settings.versions.includes("1.3")),
  answer(peer, body) {
    read(peer, body);
    return write(peer, peer.version === "1.3");
  },
  accept: read,
};
