import { EMPTY, wait } from "@tinsel/core";
import { illegal } from "../errors.ts";
import { offerOnCurve } from "../groups/curve.ts";
import { answerWith, blamingPeer, groupsFor, later } from "../groups/group.ts";
import { vector } from "../wire/writer.ts";
import type { Agreement } from "./types.ts";

/** ECDH with the key in the server's certificate (RFC 4492, 2.1 and 2.3). */
export const staticEcdh: Agreement = {
  ephemeral: false,

  server(peer) {
    const key = peer.signer?.identity.key;
    peer.group = key?.publicKey.curve?.name;
    return wait({
      params: EMPTY,
      *finish(message) {
        const point = message.vector(1, 1);
        // The server chose this certificate because its key can agree.
        return peer.own((yield* blamingPeer(later(() => key?.agree?.(point)))) as Uint8Array);
      },
    });
  },

  *client(peer) {
    const { curve, point } = peer.proof.chain[0].publicKey;
    if (!curve || !point || !groupsFor(peer, "1.2").some((group) => group.id === curve.tlsId)) {
      illegal("a certificate on a curve that was not offered");
    }
    peer.group = curve.name;
    const { share, secret } = yield* answerWith(offerOnCurve(peer, curve), point);
    return { message: vector(1, share), secret };
  },
};
