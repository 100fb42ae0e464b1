// A peer that mutates messages before they are hashed and encrypted has to be built from ssl's parts.
export { clientRole, clientSettings } from "../../../../packages/ssl/src/client/client.ts";
export { type Role, TlsConnection } from "../../../../packages/ssl/src/connection.ts";
export { DatagramConnection } from "../../../../packages/ssl/src/dtls/connection.ts";
export { datagramSettings } from "../../../../packages/ssl/src/dtls/settings.ts";
export { DatagramTransport } from "../../../../packages/ssl/src/dtls/transport.ts";
export { serverHandshake } from "../../../../packages/ssl/src/server/handshake.ts";
export { serverSettings } from "../../../../packages/ssl/src/server/server.ts";
export type { Settings } from "../../../../packages/ssl/src/settings.ts";
export { StreamTransport } from "../../../../packages/ssl/src/transport/stream.ts";
export type { Transport } from "../../../../packages/ssl/src/transport/transport.ts";
