import { concat, equalBytes, type Task } from "@tinsel/core";
import { type DhGroup, ffdhe2048 } from "@tinsel/dhm";
import { abort } from "../errors.ts";
import { peerGroups } from "../extensions/supported-groups.ts";
import { FIRST_FIELD_ID, offerInField } from "../groups/field.ts";
import { answerWith, type Group, groupsFor } from "../groups/group.ts";
import type { ClientPeer, Peer } from "../handshake/peer.ts";
import { INSUFFICIENT_SECURITY } from "../wire/alert-types.ts";
import type { ClientHello } from "../wire/hello.ts";
import { vector } from "../wire/writer.ts";
import type { Agreement, ClientShare } from "./types.ts";

/**
 * RFC 5246, 8.1.2, strips the secret's leading zeros. The timing of that is harmless only because
 * each key pair is used once.
 */
function trim(number: Uint8Array): Uint8Array {
  return number.subarray(Math.max(0, number.findIndex(Boolean)));
}

/** The RFC 7919 groups that the client names. If it names any, no other group may be used. */
function namedFields(hello: ClientHello): number[] {
  return (peerGroups(hello) ?? []).filter((id) => id >> 8 === FIRST_FIELD_ID >> 8);
}

function commonField(peer: Peer, hello: ClientHello): Group | undefined {
  const theirs = namedFields(hello);
  return groupsFor(peer, "1.2").find((group) => theirs.includes(group.id));
}

function* answer(peer: ClientPeer, { p, g }: DhGroup, publicKey: Uint8Array): Task<ClientShare> {
  const bits = 8 * p.length + 24 - Math.clz32(p[0]);
  const least = peer.settings.options.legacy ? 1024 : 2048;
  if (bits < least) {
    const cure = bits < 1024 ? "" : " The `legacy` option allows it.";
    abort(INSUFFICIENT_SECURITY, `The server's DH group has only ${bits} bits.${cure}`);
  }
  const known = groupsFor(peer, "1.2").find(
    ({ name, field }) => name === `ffdhe${bits}` && field && equalBytes(field.p, p),
  );
  const named = known?.field && equalBytes(known.field.g, g) ? known : undefined;
  peer.group = named?.name;
  const offering = offerInField(peer, named?.field ?? { p, g });
  const { share, secret } = yield* answerWith(offering, publicKey);
  return { message: vector(2, share), secret: trim(secret) };
}

/** RFC 5246, 7.4.3, with the groups of RFC 7919. */
export const dhe: Agreement = {
  ephemeral: true,
  suits: (peer, hello) => !namedFields(hello).length || !!commonField(peer, hello),

  *server(peer, hello) {
    const named = commonField(peer, hello);
    const field = named?.field ?? peer.settings.options.dhGroup ?? ffdhe2048;
    peer.group = named?.name ?? (field === ffdhe2048 ? ffdhe2048.name : undefined);
    const offer = yield* offerInField(peer, field);
    return {
      params: concat(vector(2, field.p), vector(2, field.g), vector(2, offer.share)),
      *finish(message) {
        return trim(yield* offer.finish(message.vector(2, 1)));
      },
    };
  },

  client(peer, params) {
    const group = { p: trim(params.vector(2, 1)), g: trim(params.vector(2, 1)) };
    return answer(peer, group, params.vector(2, 1));
  },
};
