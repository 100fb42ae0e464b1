import { checkBytes } from "@tinsel/core";
import { type Role, TlsConnection } from "../connection.ts";
import type { Client } from "../connection-types.ts";
import { checkPsk } from "../handshake/psk.ts";
import type { ClientOptions, ConnectOptions } from "../options.ts";
import { checkOptionsAreBuilt } from "../requirements.ts";
import { resolveSettings, type Settings } from "../settings.ts";
import { StreamTransport } from "../transport/stream.ts";
import { clientHandshake } from "./handshake.ts";

export function clientSettings<Options extends ClientOptions>(
  options: Options,
  dtls: boolean,
): Settings<Options> {
  if (options.psk) checkPsk(options.psk.identity, options.psk.key);
  return resolveSettings({ ...options }, true, dtls);
}

export function clientRole(options: ClientOptions, own: ConnectOptions = {}): Role<ClientOptions> {
  checkOptionsAreBuilt(own);
  const {
    serverName = options.serverName,
    session = options.session,
    earlyData = options.earlyData,
  } = own;
  if (session) checkBytes(session, "The session");
  return (peer) => clientHandshake(peer, { serverName, session, earlyData });
}

/** Checks and parses a TLS client's options. It throws if they cannot work. */
export function createClient(options: ClientOptions): Client {
  const settings = clientSettings(options, false);
  return {
    connect(events, own) {
      const transport = new StreamTransport(events, settings.limits.handshakeMessage);
      return new TlsConnection(settings, transport, events, clientRole(options, own)).begin();
    },
  };
}
