import { EMPTY } from "@tinsel/core";
import { abort } from "../errors.ts";
import type { Suite } from "../suites/suites.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import { ENCRYPT_THEN_MAC } from "../wire/extension-types.ts";
import type { Extension } from "./extension.ts";

const isCbc = (suite: Suite): boolean => suite.name.includes("_CBC_");

/** RFC 7366. */
export const encryptThenMac: Extension = {
  type: ENCRYPT_THEN_MAC,
  offer: ({ settings }) =>
    settings.options.encryptThenMac !== false && settings.suites.some(isCbc) && EMPTY,
  answer(peer) {
    peer.encryptThenMac = peer.settings.options.encryptThenMac !== false && isCbc(peer.suite);
    return peer.encryptThenMac && EMPTY;
  },
  accept(peer) {
    peer.encryptThenMac = isCbc(peer.suite);
  },
  absent: (peer) =>
    peer.previous?.encryptThenMac &&
    isCbc(peer.suite) &&
    abort(HANDSHAKE_FAILURE, "The peer dropped encrypt-then-MAC when it renegotiated."),
};
