import { EMPTY } from "@tinsel/core";
import { SESSION_TICKET } from "../wire/extension-types.ts";
import type { Extension } from "./extension.ts";

/** RFC 5077. A resumed session gets no new ticket, so that its life is never prolonged. */
export const sessionTicket: Extension = {
  type: SESSION_TICKET,
  offer: ({ settings, session }) =>
    settings.options.tickets !== false && (session?.suite.exchange ? session.ticket : EMPTY),
  answer(peer, body) {
    body.bytes(body.left);
    peer.ticketFollows = !!peer.settings.options.tickets && !peer.resumed && peer.resumable;
    return peer.ticketFollows && EMPTY;
  },
  accept(peer) {
    peer.ticketFollows = true;
  },
};
