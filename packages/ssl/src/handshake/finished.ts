import { equalBytes } from "@tinsel/core";
import { abort } from "../errors.ts";
import { DECRYPT_ERROR } from "../wire/alert-types.ts";
import { FINISHED } from "../wire/message-types.ts";
import type { Handshake, Peer } from "./peer.ts";

export function* expectFinished(peer: Peer, expected: Uint8Array): Handshake<void> {
  const body = yield* peer.expect(FINISHED);
  if (!equalBytes(body.end(body.bytes(expected.length)), expected)) {
    abort(DECRYPT_ERROR, "The peer's Finished is wrong: the handshake was altered on its way.");
  }
}
