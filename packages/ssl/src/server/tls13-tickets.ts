// Issuing TLS 1.3 tickets, and accepting the early data that they allow (RFC 8446, 4.2.10 and 8).
import {
  MBEDTLS_SSL_EARLY_DATA,
  MBEDTLS_SSL_MAX_EARLY_DATA_SIZE,
  MBEDTLS_SSL_TLS1_3_DEFAULT_NEW_SESSION_TICKETS,
  MBEDTLS_SSL_TLS1_3_TICKET_AGE_TOLERANCE,
  MBEDTLS_SSL_TLS1_3_TICKET_NONCE_LENGTH,
} from "@tinsel/config";
import { type Task, toHex, uintToBytes } from "@tinsel/core";
import { expandLabel, resumptionSecret, type Stage } from "../handshake/key-schedule.ts";
import type { ServerPeer } from "../handshake/peer.ts";
import type { ReplayGuard } from "../options.ts";
import { ticketFor } from "../sessions/issue.ts";
import { attempt } from "../sessions/resumption.ts";
import { MAX_LIFETIME, sessionOf } from "../sessions/session.ts";
import { EARLY_DATA } from "../wire/extension-types.ts";
import { writeExtensions } from "../wire/extensions.ts";
import { NEW_SESSION_TICKET } from "../wire/message-types.ts";
import { uintAt } from "../wire/reader.ts";
import { join, u32, vector } from "../wire/writer.ts";
import type { ChosenPsk } from "./tls13-psk.ts";

/** How much early data new tickets allow, and who guards it. */
export function earlyDataTerms({ settings }: ServerPeer): { maxSize: number; guard?: ReplayGuard } {
  const { earlyData } = settings.options;
  if (!(MBEDTLS_SSL_EARLY_DATA && typeof earlyData === "object")) return { maxSize: 0 };
  const { maxSize = MBEDTLS_SSL_MAX_EARLY_DATA_SIZE, replayGuard: guard } = earlyData;
  return { maxSize, guard };
}

export function sendTickets(peer: ServerPeer, application: Stage): void {
  const { options, random } = peer.settings;
  if (!options.tickets) return;
  const resumption = peer.own(resumptionSecret(peer, application));
  const base = sessionOf(peer, resumption, 0);
  // Resuming again and again does not put off the next full handshake.
  const left = MAX_LIFETIME - Math.ceil((base.created - base.origin) / 1000);
  const lifetime = Math.min(options.tickets.lifetime, left, MAX_LIFETIME);
  const { maxSize: maxEarlyData, guard } = earlyDataTerms(peer);
  const extensions = writeExtensions(maxEarlyData ? [[EARLY_DATA, u32(maxEarlyData)]] : []);

  for (let i = 0; i < MBEDTLS_SSL_TLS1_3_DEFAULT_NEW_SESSION_TICKETS && lifetime > 0; i++) {
    const ageAdd = random(4);
    const nonce = uintToBytes(i, MBEDTLS_SSL_TLS1_3_TICKET_NONCE_LENGTH);
    const ticket = ticketFor(peer, {
      ...base,
      secret: peer.own(expandLabel(peer.suite.hash, resumption, "resumption", nonce)),
      lifetime,
      ageAdd: uintAt(ageAdd, 0, 4),
      maxEarlyData,
      scope: guard?.scope ?? "",
    });
    if (!ticket) return;
    const fields = [u32(lifetime), ageAdd, vector(1, nonce), vector(2, ticket)];
    peer.send(NEW_SESSION_TICKET, join(...fields, extensions));
  }
}

/** Whether to accept the early data of a first ClientHello. The protocol has been negotiated. */
export function* acceptsEarlyData(peer: ServerPeer, psk: ChosenPsk | undefined): Task<boolean> {
  const { maxSize, guard } = earlyDataTerms(peer);
  const session = psk?.index === 0 ? psk.resumable?.session : undefined;
  if (!psk || !guard || !session?.maxEarlyData || session.maxEarlyData > maxSize) return false;
  if (session.suite !== peer.suite || session.alpn !== (peer.alpn ?? "")) return false;
  if (session.scope !== guard.scope) return false;

  // A hello is good only near the time that it claims, so it need be remembered only that long.
  const tolerance = MBEDTLS_SSL_TLS1_3_TICKET_AGE_TOLERANCE;
  const claimedAge = (psk.age - session.ageAdd) >>> 0;
  const isTimely = (): boolean =>
    Math.abs(peer.settings.now() - session.created - claimedAge) <= tolerance;
  if (!isTimely()) return false;
  const first = yield* attempt(() => guard.claim(toHex(psk.binder), 4 * tolerance));
  // A slow guard may have forgotten the original by the time that it saw this replay.
  return first === true && isTimely();
}
