import type { Task } from "@tinsel/core";
import { illegal } from "../errors.ts";
import { peerGroups } from "../extensions/supported-groups.ts";
import { offerOnCurve } from "../groups/curve.ts";
import { answerWith, type Group, groupsFor } from "../groups/group.ts";
import type { Peer } from "../handshake/peer.ts";
import type { ClientHello } from "../wire/hello.ts";
import { hex16 } from "../wire/names.ts";
import { join, u16, vector } from "../wire/writer.ts";
import type { Agreement, ClientShare } from "./types.ts";

const NAMED_CURVE = 3;
const SECP256R1 = 23;

type CurveGroup = Group & Required<Pick<Group, "curve">>;

function ourCurves(peer: Peer): CurveGroup[] {
  return groupsFor(peer, "1.2").filter((group): group is CurveGroup => !!group.curve);
}

/** A client that names no curve leaves the choice to us, and surely has P-256. */
function commonCurve(peer: Peer, hello: ClientHello): CurveGroup | undefined {
  const theirs = peerGroups(hello) ?? [SECP256R1];
  return ourCurves(peer).find((group) => theirs.includes(group.id));
}

function* answer(peer: Peer, group: CurveGroup, point: Uint8Array): Task<ClientShare> {
  peer.group = group.name;
  const { share, secret } = yield* answerWith(offerOnCurve(peer, group.curve), point);
  return { message: vector(1, share), secret };
}

/** RFC 8422. */
export const ecdhe: Agreement = {
  ephemeral: true,
  suits: (peer, hello) => !!commonCurve(peer, hello),

  *server(peer, hello) {
    const group = commonCurve(peer, hello) as CurveGroup;
    peer.group = group.name;
    const offer = yield* offerOnCurve(peer, group.curve);
    return {
      params: join([NAMED_CURVE], u16(group.id), vector(1, offer.share)),
      finish: (message) => offer.finish(message.vector(1, 1)),
    };
  },

  client(peer, params) {
    if (params.uint(1) !== NAMED_CURVE) illegal("a curve that has no name");
    const id = params.uint(2);
    const group =
      ourCurves(peer).find((ours) => ours.id === id) ??
      illegal(`group ${hex16(id)}, which was not offered`);
    return answer(peer, group, params.vector(1, 1));
  },
};
