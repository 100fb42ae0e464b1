// Tinsel's side of each exchange, on plain sockets.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, createServer as listenTcp } from "node:net";
import { createClient, createDtlsClient, createDtlsServer, createServer } from "@tinsel/ssl";
import { recorder } from "../test/support/pair.ts";
import { HOST } from "./process.ts";

function sideOf(context, transmit) {
  const side = recorder();
  let timer = null;
  side.events.transmit = transmit;
  side.events.deadline = (time) => {
    clearTimeout(timer);
    if (time !== undefined) timer = setTimeout(() => side.connection.tick(), time - Date.now());
  };
  context.onTestFinished(() => side.connection?.[Symbol.dispose]());
  return side;
}

function overStream(context, socket, open) {
  const side = sideOf(context, (bytes) => socket.write(bytes));
  side.connection = open(side.events);
  side.hangUp = () => socket.end();
  socket.setNoDelay(true).on("data", (bytes) => side.connection.receive(bytes));
  socket.on("error", () => undefined).on("close", () => side.connection.receiveEnd());
  context.onTestFinished(() => void socket.destroy());
  return side;
}

async function udp(context) {
  const socket = createSocket("udp4").bind(0, HOST);
  await once(socket, "listening");
  context.onTestFinished(() => void socket.close());
  return socket.on("error", () => undefined);
}

export async function ourClient(context, port, dtls, options) {
  if (!dtls) return overStream(context, connect(port, HOST), createClient(options).connect);
  const socket = await udp(context);
  const side = sideOf(context, (bytes) => socket.send(bytes, port, HOST));
  side.connection = createDtlsClient(options).connect(side.events);
  socket.on("message", (bytes) => side.connection.receive(bytes));
  return side;
}

/** Calls `accepted` with each connection's side, and gives the port. */
export async function ourServer(context, dtls, options, accepted) {
  if (!dtls) {
    const { accept } = createServer(options);
    const server = listenTcp((socket) => accepted(overStream(context, socket, accept)));
    await once(server.listen(0, HOST), "listening");
    context.onTestFinished(() => void server.close());
    return server.address().port;
  }
  const socket = await udp(context);
  const listener = createDtlsServer(options).listen({
    transmit: (bytes, address) => socket.send(bytes, Number(address), HOST),
    accept(connection) {
      const side = Object.assign(sideOf(context), { connection });
      accepted(side);
      return side.events;
    },
  });
  socket.on("message", (bytes, { port }) => listener.receive(bytes, `${port}`));
  return socket.address().port;
}
