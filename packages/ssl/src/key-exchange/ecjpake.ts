// EC J-PAKE as Thread uses it (draft-cragie-tls-ecjpake-01): round one in the hellos, round two in
// the key exchange messages.
import { TinselError, wait } from "@tinsel/core";
import { createEcjpake } from "@tinsel/ecjpake";
import { illegal } from "../errors.ts";
import type { Extension } from "../extensions/extension.ts";
import { later } from "../groups/group.ts";
import type { Peer } from "../handshake/peer.ts";
import type { EcjpakeParty } from "../options.ts";
import { ECJPAKE_KEY_PAIRS } from "../wire/extension-types.ts";
import type { Reader } from "../wire/reader.ts";
import type { Agreement } from "./types.ts";

/** Our side of this handshake's exchange. A suite that needs it is enabled only with a password. */
function party(peer: Peer): EcjpakeParty {
  if (!peer.ecjpake) {
    const { options, random } = peer.settings;
    const { ecjpake: password = "" } = options;
    const role = peer.isClient ? "client" : "server";
    peer.ecjpake = peer.own(
      typeof password === "function" ? password(role) : createEcjpake({ role, password, random }),
    );
  }
  return peer.ecjpake;
}

function read(peer: Peer, round: "readRoundOne" | "readRoundTwo", message: Reader): void {
  const ours = party(peer);
  try {
    ours[round](message.bytes(message.left));
  } catch (error) {
    if (!(error instanceof TinselError)) throw error;
    illegal(`a bad EC J-PAKE message (${error.message})`, error);
  }
}

const chosen = (peer: Peer): boolean => peer.suite.exchange?.agreement === ecjpake;

export const ecjpakeKeyPairs: Extension = {
  type: ECJPAKE_KEY_PAIRS,
  offer: (peer) =>
    peer.settings.suites.some((suite) => suite.exchange?.agreement === ecjpake) &&
    party(peer).writeRoundOne(),
  answer(peer, body) {
    if (!chosen(peer)) return void body.bytes(body.left);
    read(peer, "readRoundOne", body);
    return party(peer).writeRoundOne();
  },
  accept: (peer, body) => read(peer, "readRoundOne", body),
  absent: (peer) => chosen(peer) && illegal("no first round of EC J-PAKE"),
};

export const ecjpake: Agreement = {
  ephemeral: true,
  password: true,
  suits: (_, hello) => hello.extensions.has(ECJPAKE_KEY_PAIRS),

  server: (peer) =>
    wait({
      params: party(peer).writeRoundTwo(),
      finish: (message) =>
        later(() => {
          read(peer, "readRoundTwo", message);
          return peer.own(party(peer).deriveSecret());
        }),
    }),

  client(peer, params) {
    read(peer, "readRoundTwo", params);
    const message = party(peer).writeRoundTwo();
    return wait({ message, secret: peer.own(party(peer).deriveSecret()) });
  },
};
