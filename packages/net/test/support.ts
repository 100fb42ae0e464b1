import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer, connect as netConnect } from "node:net";
import { TinselError } from "@tinsel/core";
import { connect, listen } from "@tinsel/net";
import { generateKey, writePrivateKey } from "@tinsel/pk";
import { createCertificate, toPem } from "@tinsel/x509";
import { expect, vi } from "vitest";

export { background, freePort } from "@tinsel/workspace/testing";

export const hostname = "127.0.0.1";
export const psk = { identity: "device", key: new Uint8Array(16).fill(1) };
export const findPsk = (identity) => (identity === psk.identity ? psk.key : undefined);

const signer = generateKey();
const issuer = createCertificate({ subject: "CN=Test CA", signer, ca: true });
export const ca = toPem(issuer);

export function identityFor(name, options = {}) {
  const key = generateKey();
  const altNames = [name, hostname, "::1"];
  const fields = { subject: `CN=${name}`, publicKey: key.publicKey, signer, issuer, altNames };
  return { cert: toPem(createCertificate({ ...fields, ...options })), key: writePrivateKey(key) };
}

export const identity = identityFor("localhost");

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
export const textOf = (bytes) => Buffer.from(bytes).toString();

/** The TinselError that a promise rejects with. */
export async function rejection(promise) {
  const error = await promise.then(
    () => expect.unreachable("Expected a rejection."),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(TinselError);
  return error;
}

export async function readAll(source) {
  const chunks = [];
  for await (const chunk of source) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** A listener that closes with the test, and keeps its errors and events. */
export async function listening(context, options = {}) {
  const errors = [];
  const events = [];
  const listener = await listen({
    hostname,
    ...identity,
    onError: (error) => errors.push(error),
    onEvent: (event) => events.push(event),
    ...options,
  });
  context.onTestFinished(() => listener.close());
  const to = { hostname, port: listener.port, transport: options.transport, ca };
  const dial = async (more = {}) => {
    const connection = await connect({ ...to, ...more });
    context.onTestFinished(() => connection.destroy());
    return connection;
  };
  return { listener, errors, events, to, dial };
}

/** The same, echoing. Failures of open connections are kept too. */
export async function echoing(context, options = {}) {
  const server = await listening(context, options);
  void (async () => {
    for await (const { readable, writable } of server.listener) {
      readable.pipeTo(writable).catch((error) => server.errors.push(error));
    }
  })();
  return server;
}

export async function expectEcho(connection, message = "ping") {
  await connection.write(message);
  expect(textOf(await connection.read())).toBe(message);
}

/** A plain TCP server that closes with the test. */
export async function tcpServer(context, accepted, server = createServer({ allowHalfOpen: true })) {
  const sockets = [];
  server.on("connection", (socket) => {
    sockets.push(socket.on("error", () => undefined));
    accepted(socket);
  });
  await once(server.listen(0, hostname), "listening");
  context.onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return server.address().port;
}

export async function tcpClient(context, port) {
  const socket = netConnect({ host: hostname, port }).on("error", () => undefined);
  context.onTestFinished(() => socket.destroy());
  await once(socket, "connect");
  return socket;
}

export async function udpSocket(context, received = () => undefined) {
  const socket = createSocket("udp4").on("message", received);
  socket.on("error", () => undefined).bind(0, hostname);
  await once(socket, "listening");
  context.onTestFinished(() => socket.close());
  return socket;
}
