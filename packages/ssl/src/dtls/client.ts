import { MBEDTLS_SSL_CONTEXT_SERIALIZATION } from "@tinsel/config";
import { clientRole, clientSettings } from "../client/client.ts";
import type { DtlsClient } from "../connection-types.ts";
import type { DtlsClientOptions } from "../options.ts";
import { notBuilt } from "../requirements.ts";
import { DatagramConnection } from "./connection.ts";
import { claimContext, loadContext, readContext } from "./context.ts";
import { datagramSettings } from "./settings.ts";
import { DatagramTransport } from "./transport.ts";

/** Checks and parses a DTLS client's options. It throws if they cannot work. */
export function createDtlsClient(options: DtlsClientOptions): DtlsClient {
  const settings = clientSettings(options, true);
  const datagrams = datagramSettings(settings);
  const { idLength } = datagrams;
  return {
    connect(events, own) {
      const id = idLength === undefined ? undefined : settings.random(idLength);
      const transport = new DatagramTransport(datagrams, events, id);
      return new DatagramConnection(settings, transport, events, clientRole(options, own)).begin();
    },
    async restore(saved, claim, events) {
      if (!MBEDTLS_SSL_CONTEXT_SERIALIZATION) notBuilt("context serialization");
      const context = readContext(settings, saved);
      await claimContext(context, saved, claim);
      const { connectionIds, serverName } = context.state;
      const transport = new DatagramTransport(datagrams, events, connectionIds?.[0]);
      const role = clientRole(options, { serverName });
      const established = loadContext(settings, context, transport);
      return new DatagramConnection(settings, transport, events, role).begin(established);
    },
  };
}
