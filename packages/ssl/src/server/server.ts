import {
  MBEDTLS_SSL_CACHE_C,
  MBEDTLS_SSL_EARLY_DATA,
  MBEDTLS_SSL_SESSION_TICKETS,
  MBEDTLS_SSL_TICKET_C,
} from "@tinsel/config";
import { TlsConnection } from "../connection.ts";
import type { Server } from "../connection-types.ts";
import { badConfig, inRange } from "../errors.ts";
import type { ServerOptions } from "../options.ts";
import { createSessionCache } from "../sessions/cache.ts";
import { createReplayGuard } from "../sessions/replay-guard.ts";
import { canSealTickets, createTickets } from "../sessions/tickets.ts";
import { resolveSettings, type Settings } from "../settings.ts";
import { StreamTransport } from "../transport/stream.ts";
import { serverHandshake } from "./handshake.ts";

const OWN_TICKETS = MBEDTLS_SSL_SESSION_TICKETS && MBEDTLS_SSL_TICKET_C;

function guarded({ earlyData, tickets, random, now }: ServerOptions): ServerOptions["earlyData"] {
  if (!earlyData) return false;
  if (tickets === false) badConfig("earlyData needs tickets.");
  const given = earlyData === true ? undefined : earlyData;
  return {
    maxSize: given?.maxSize && inRange("earlyData.maxSize", given.maxSize, 1),
    replayGuard: given?.replayGuard ?? createReplayGuard({ random, now }),
  };
}

export function serverSettings<Options extends ServerOptions>(
  options: Options,
  dtls: boolean,
): Settings<Options> {
  const { random, now, psk } = options;
  if (psk && typeof psk !== "function")
    badConfig("A server's `psk` is a function of the identity.");
  const complete = {
    ...options,
    sessionCache: options.sessionCache ?? (MBEDTLS_SSL_CACHE_C && createSessionCache()),
    tickets: options.tickets ?? (OWN_TICKETS && canSealTickets() && createTickets({ random, now })),
    ...(MBEDTLS_SSL_EARLY_DATA && { earlyData: guarded(options) }),
  };
  return resolveSettings(complete, false, dtls);
}

/** Checks and parses a TLS server's options. It throws if they cannot work. */
export function createServer(options: ServerOptions): Server {
  const settings = serverSettings(options, false);
  return {
    accept(events) {
      const transport = new StreamTransport(events, settings.limits.handshakeMessage);
      return new TlsConnection(settings, transport, events, serverHandshake).begin();
    },
  };
}
