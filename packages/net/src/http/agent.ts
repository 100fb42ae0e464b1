import type { Agent, AgentOptions, ClientRequestArgs } from "node:http";
import { connectWith, tlsClient } from "../connect.ts";
import { pendingDuplex } from "../duplex.ts";
import type { StartTlsOptions } from "../options.ts";
import { nodeHttp } from "./runtime.ts";

/** An agent for `https.request` and the libraries built on it, whose connections are Tinsel's. */
export function createAgent(tls: StartTlsOptions = {}, options?: AgentOptions): Agent {
  const client = tlsClient(tls);
  return Object.assign(new (nodeHttp().Agent)(options), {
    protocol: "https:",
    defaultPort: 443,
    createConnection: ({ host, port }: ClientRequestArgs) =>
      pendingDuplex(tls, (signal) =>
        connectWith({ ...tls, hostname: host ?? undefined, port: Number(port), signal }, client),
      ),
  });
}
