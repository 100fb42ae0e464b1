// Full records of one read are decrypted in place and joined. Nothing of that may show.
import { randomBytes } from "node:crypto";
import { createClient, createServer } from "@tinsel/ssl";
import { describe, expect, test } from "vitest";
import { Attempt } from "../src/attempt.ts";
import { settleLimits } from "../src/limits.ts";
import { TlsChannel } from "../src/tls-channel.ts";
import { ca, identity, listening, readAll, rejection, tcpClient } from "./support.ts";

const RECORD = 16_384;

/** A client whose records are gathered, so that a test can send them in one write. */
async function gatheringClient(context, options) {
  const { listener, to } = await listening(context, options);
  const socket = await tcpClient(context, to.port);
  const gathered = [];
  let gathering = false;
  const engine = createClient({ ca, serverName: "localhost", ...options }).connect({
    transmit: (bytes) => (gathering ? gathered.push(bytes) : socket.write(bytes)),
  });
  socket.on("data", (bytes) => engine.receive(bytes));
  const server = await listener.accept();
  await server.write("ready");
  await expect.poll(() => engine.state).toBe("open");
  gathering = true;
  return { engine, server, gathered, send: () => socket.end(Buffer.concat(gathered)) };
}

describe.for([
  "TLS_AES_128_GCM_SHA256",
  "TLS_ECDHE_ECDSA_WITH_AES_128_CCM_8",
  "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256",
  "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256",
])("%s", (suite) => {
  const options = { ciphersuites: [suite] };

  test("full and short records come in order, each chunk in a buffer of its own", async (context) => {
    const { engine, server, send } = await gatheringClient(context, options);
    const writes = [5 * RECORD, 7, 2 * RECORD, RECORD - 1, 9 * RECORD + 1, RECORD].map((length) =>
      randomBytes(length),
    );
    for (const bytes of writes) {
      engine.send(bytes);
      if (engine.info.version === "1.3") engine.updateKeys();
    }
    engine.close();
    send();
    const chunks = [];
    // Moving a chunk's buffer away must take no other chunk's data with it.
    for await (const chunk of server) {
      expect(chunk.byteOffset).toBe(0);
      chunks.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
    }
    expect(Buffer.concat(chunks).equals(Buffer.concat(writes))).toBe(true);
  });

  test("what came before an altered record is delivered, and nothing after", async (context) => {
    const { engine, server, gathered, send } = await gatheringClient(context, options);
    const good = randomBytes(6 * RECORD);
    engine.send(good);
    engine.send(randomBytes(3 * RECORD));
    gathered[1][100] ^= 1;
    send();
    const chunks = [];
    const reading = (async () => {
      for await (const chunk of server) chunks.push(chunk);
    })();
    expect((await rejection(reading)).code).toBe("MBEDTLS_ERR_SSL_INVALID_MAC");
    expect(Buffer.concat(chunks).equals(good)).toBe(true);
  });
});

/** A server's channel on a socket of which the test decides each read, and the client's engine. */
function byHand(server, own) {
  const [toServer, toClient] = [[], []];
  const socket = { buffered: 0, write: (bytes) => toClient.push(bytes) };
  for (const name of ["attach", "pause", "resume", "destroy"]) socket[name] = () => undefined;
  const attempt = new Attempt(settleLimits({ handshakeTimeout: Infinity }, "client"), {});
  const channel = new TlsChannel(attempt, socket);
  attempt.run(channel, () => server.accept(channel));
  const sessions = [];
  const engine = createClient({ ca, serverName: "localhost" }).connect(
    { transmit: (bytes) => toServer.push(bytes), session: (saved) => sessions.push(saved) },
    own,
  );
  const read = (bytes) => {
    channel.received(new Uint8Array(bytes), true);
    engine.receive(Buffer.concat(toClient.splice(0)));
  };
  return { attempt, engine, sessions, read, sent: () => Buffer.concat(toServer.splice(0)) };
}

test("early data that comes in one read with the client's Finished is intact", async () => {
  const earlyData = randomBytes(3 * RECORD);
  const server = createServer({ ...identity, earlyData: { maxSize: earlyData.length } });
  const first = byHand(server);
  for (let flight = 0; flight < 2; flight++) first.read(first.sent());

  const { attempt, engine, read, sent } = byHand(server, { session: first.sessions[0], earlyData });
  const opening = sent();
  const helloEnd = 5 + opening.readUint16BE(3);
  read(opening.subarray(0, helloEnd));
  expect(engine.info.earlyDataAccepted).toBe(true);
  engine.close();
  read(Buffer.concat([opening.subarray(helloEnd), sent()]));
  expect((await readAll(await attempt.connection)).equals(earlyData)).toBe(true);
});
