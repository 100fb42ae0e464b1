import { EMPTY } from "@tinsel/core";
import { abort, badConfig } from "../errors.ts";
import { HANDSHAKE_FAILURE } from "../wire/alert-types.ts";
import { EXTENDED_MASTER_SECRET } from "../wire/extension-types.ts";
import type { Extension } from "./extension.ts";

/** RFC 7627. */
export const extendedMasterSecret: Extension = {
  type: EXTENDED_MASTER_SECRET,
  check({ extendedMasterSecret: value = true }) {
    if (![true, false, "required"].includes(value))
      badConfig('extendedMasterSecret must be true, false or "required".');
  },
  offer: (peer) => peer.settings.options.extendedMasterSecret !== false && EMPTY,
  answer(peer) {
    peer.extendedMasterSecret = peer.settings.options.extendedMasterSecret !== false;
    return peer.extendedMasterSecret && EMPTY;
  },
  accept(peer) {
    peer.extendedMasterSecret = true;
  },
  absent: (peer) =>
    (peer.settings.options.extendedMasterSecret === "required" ||
      peer.previous?.extendedMasterSecret) &&
    abort(
      HANDSHAKE_FAILURE,
      "The peer does not use the extended master secret, which is required.",
    ),
};
