import { MBEDTLS_SSL_CID_OUT_LEN_MAX, MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT } from "@tinsel/config";
import { copyBytes } from "@tinsel/core";
import { illegal } from "../errors.ts";
import type { Peer } from "../handshake/peer.ts";
import { CONNECTION_ID, DRAFT_CONNECTION_ID } from "../wire/extension-types.ts";
import type { Reader } from "../wire/reader.ts";
import { vector } from "../wire/writer.ts";
import type { Body, Extension } from "./extension.ts";

const ours = ({ transport }: Peer): Body =>
  transport.connectionId && vector(1, transport.connectionId);

function read(peer: Peer, body: Reader): void {
  const theirs = body.vector(1);
  const own = peer.transport.connectionId;
  if (!own) return;
  if (theirs.length > MBEDTLS_SSL_CID_OUT_LEN_MAX) {
    illegal(`a connection ID of more than ${MBEDTLS_SSL_CID_OUT_LEN_MAX} bytes`);
  }
  peer.connectionIds = [own, copyBytes(theirs)];
}

/** RFC 9146, or its draft 05. */
export const connectionId: Extension = {
  type: MBEDTLS_SSL_DTLS_CONNECTION_ID_COMPAT ? DRAFT_CONNECTION_ID : CONNECTION_ID,
  offer: ours,
  answer(peer, body) {
    read(peer, body);
    return ours(peer);
  },
  accept: read,
};
