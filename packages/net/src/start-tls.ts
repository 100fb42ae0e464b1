// TLS on a socket that is open already, as STARTTLS needs.
import type { Duplex } from "node:stream";
import { fail } from "@tinsel/core";
import { createServer, type ServerOptions } from "@tinsel/ssl";
import { Attempt } from "./attempt.ts";
import { shakeHands, tlsClient } from "./connect.ts";
import type { Connection } from "./connection.ts";
import { closedError } from "./errors.ts";
import { accelerate } from "./host/index.ts";
import { NodeSocket } from "./host/node.ts";
import type { StreamSocket } from "./host/types.ts";
import { StreamPairSocket, type WebStreams } from "./host/web.ts";
import { type ConnectionLimits, settleLimits } from "./limits.ts";
import type { StartTlsOptions } from "./options.ts";
import { TlsChannel } from "./tls-channel.ts";

/** A `node:net` socket or other Duplex, or a pair of web streams such as a `Deno.Conn`. */
export type PlainSocket = Duplex | WebStreams;

function adopt(socket: PlainSocket): StreamSocket {
  if (typeof socket === "object" && socket !== null) {
    if ("pipe" in socket) {
      if (socket.destroyed || socket.readableEnded) throw closedError("The socket is closed.");
      if (!socket.readableEncoding) return new NodeSocket(socket);
    } else if (socket.readable?.locked === false && socket.writable?.locked === false) {
      return new StreamPairSocket(socket);
    }
  }
  return fail(
    "TINSEL_ERR_BAD_ARGUMENT",
    "The socket must be a Duplex with no encoding set, or a pair of web streams that are not locked.",
  );
}

/**
 * Shakes hands as a client on an open socket, which belongs to the connection from then on. Stop
 * reading it first, and discard whatever came in the clear. Verification needs `serverName`.
 */
export async function startTls(socket: PlainSocket, options: StartTlsOptions): Promise<Connection> {
  const client = tlsClient(options);
  const limits = settleLimits(options, "client");
  const adopted = adopt(socket);
  try {
    const attempt = new Attempt(limits, options);
    shakeHands(attempt, adopted, client, options);
    return attempt.connection;
  } catch (error) {
    adopted.destroy();
    throw error;
  }
}

/** The server's side of {@link startTls}. The function that it gives serves any number of sockets. */
export function createAcceptor(
  options: ServerOptions & ConnectionLimits,
): (socket: PlainSocket) => Promise<Connection> {
  accelerate();
  const server = createServer(options);
  const limits = settleLimits(options, "server");
  return async (socket) => {
    const attempt = new Attempt(limits, {});
    attempt.run(new TlsChannel(attempt, adopt(socket)), (channel) => server.accept(channel));
    return attempt.connection;
  };
}
