import type { Task } from "@tinsel/core";
import type { ServerPeer } from "../handshake/peer.ts";
import { attempt, recall } from "./resumption.ts";
import { MAX_TICKET, type Session, withSaved } from "./session.ts";

/** The session as a ticket, or `undefined` if there is none to be had. */
export function ticketFor(peer: ServerPeer, session: Session): Uint8Array | undefined {
  const { tickets } = peer.settings.options;
  try {
    const ticket = tickets ? withSaved(session, (saved) => tickets.seal(saved)) : undefined;
    return ticket && ticket.length <= MAX_TICKET ? ticket : undefined;
  } catch {
    // The connection is sound. Its client will only have to make another full handshake.
    return undefined;
  }
}

/** The session in a ticket, if it is one of ours. */
export function* openTicket(peer: ServerPeer, ticket: Uint8Array): Task<Session | undefined> {
  const { tickets } = peer.settings.options;
  const saved = tickets ? yield* attempt(() => tickets.open(ticket)) : undefined;
  return saved && (yield* recall(peer, () => peer.own(saved)));
}
