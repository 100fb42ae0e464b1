import type { ServerPeer } from "../handshake/peer.ts";
import { type Session, withSaved } from "./session.ts";

/** A larger ticket, of a long client chain, would not leave the next ClientHello room. */
const MAX_TICKET = 16384;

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
