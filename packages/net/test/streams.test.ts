import { randomBytes } from "node:crypto";
import { once } from "node:events";
import tls from "node:tls";
import { connect, createAcceptor, listen, startTls } from "@tinsel/net";
import { expect, test } from "vitest";
import {
  ca,
  echoing,
  eventually,
  expectEcho,
  findPsk,
  hostname,
  identity,
  identityFor,
  listening,
  psk,
  readAll,
  rejection,
  sleep,
  tcpClient,
  tcpServer,
  textOf,
} from "./support.ts";

test.for(["1.2", "1.3"])(
  "the runtime's own TLS %s client gets its data back",
  async (version, context) => {
    const { to, errors } = await echoing(context, { versions: [version], alpn: ["x"] });
    const socket = tls.connect({ host: hostname, port: to.port, ca, ALPNProtocols: ["x"] });
    await once(socket, "secureConnect");
    expect([socket.getProtocol(), socket.alpnProtocol]).toEqual([`TLSv${version}`, "x"]);
    const data = randomBytes(300_000);
    // Read by iteration, Deno's client now and then loses the end of the stream, from any server.
    const chunks = [];
    await once(socket.on("data", (chunk) => chunks.push(chunk)).end(data), "end");
    expect(Buffer.concat(chunks).equals(data)).toBe(true);
    expect(errors).toEqual([]);
  },
);

test("the runtime's own TLS server gets our data, and its answer ends in good order", async (context) => {
  const server = tls.createServer(identity, (socket) => {
    socket.once("data", (data) => socket.end(`got ${data}`));
  });
  const port = await tcpServer(context, () => undefined, server);
  await using connection = await connect({ hostname: "localhost", port, ca });
  expect(connection).toMatchObject({ version: "1.3", authorized: true, serverName: "localhost" });
  await connection.write("é");
  expect(textOf(await readAll(connection.readable))).toBe("got é");
});

test("megabytes pass through both streams in order", async (context) => {
  const { dial } = await echoing(context);
  const { readable, writable, closed } = await dial();
  const data = randomBytes(8_000_000);
  const [echoed] = await Promise.all([
    readAll(readable),
    new Blob([data]).stream().pipeTo(writable),
  ]);
  expect(echoed.equals(data)).toBe(true);
  expect(await closed).toBeUndefined();
});

test("connections that write in turn beyond what their sockets take keep their own bytes", async (context) => {
  const { listener, dial } = await listening(context);
  const pairs = [];
  for (let i = 0; i < 2; i++) pairs.push(await Promise.all([dial(), listener.accept()]));
  for (let round = 0; round < 60; round++) {
    for (const [i, [, server]] of pairs.entries()) server.write(new Uint8Array(200_000).fill(i));
  }
  for (const [i, [client, server]] of pairs.entries()) {
    server.closeWrite();
    expect((await readAll(client)).equals(Buffer.alloc(12_000_000, i))).toBe(true);
  }
});

test("a writer waits for a reader that does not read, and goes on when it does", async (context) => {
  const { listener, dial } = await listening(context);
  const [client, server] = await Promise.all([dial(), listener.accept()]);
  const chunk = new Uint8Array(2 ** 18);
  let sent = 0;
  let writing = server.write(chunk);
  while (await Promise.race([writing.then(() => true), sleep(150)])) {
    expect(++sent).toBeLessThan(200);
    writing = server.write(chunk);
  }
  const reading = readAll(client);
  await writing;
  await server.close();
  expect((await reading).length).toBe((sent + 1) * chunk.length);
});

test.for(["1.2", "1.3"])("in TLS %s each direction closes by itself", async (version, context) => {
  const { listener, dial } = await listening(context, { versions: [version] });
  const [client, server] = await Promise.all([dial(), listener.accept()]);
  await client.write("question");
  await client.closeWrite();
  expect((await rejection(client.write("more"))).code).toBe("TINSEL_ERR_CLOSED");
  expect(textOf(await readAll(server))).toBe("question");
  await server.write("answer");
  await server.closeWrite();
  expect(textOf(await readAll(client))).toBe("answer");
  expect(await Promise.all([client.closed, server.closed])).toEqual([undefined, undefined]);
});

test("closing with data unread still delivers all that was written", async (context) => {
  const { listener, dial } = await listening(context);
  const [client, server] = await Promise.all([dial(), listener.accept()]);
  client.write(new Uint8Array(500_000));
  server.write(new Uint8Array(500_000));
  const [received] = await Promise.all([readAll(client), server.close()]);
  expect(received.length).toBe(500_000);
});

test.for([true, false])(
  "writes and close() wait for a renegotiation (allowed: %s)",
  async (allowed, context) => {
    const { listener, dial } = await listening(context, {
      versions: ["1.2"],
      renegotiation: allowed,
    });
    const [client, server] = await Promise.all([dial({ renegotiation: true }), listener.accept()]);
    const reading = readAll(server);
    client.renegotiate();
    for (let i = 0; i < 4; i++) await client.write(new Uint8Array(200_000));
    await sleep(30);
    client.renegotiate();
    client.write("x");
    await client.close();
    expect((await reading).length).toBe(800_001);
  },
);

test("a buffer may be reused as soon as write returns", async (context) => {
  const { dial } = await echoing(context);
  const connection = await dial();
  const buffer = new Uint8Array(1);
  for (let i = 0; i < 200; i++) connection.write(buffer.fill(i));
  connection.closeWrite();
  expect([...(await readAll(connection))]).toEqual([...Array(200).keys()]);
});

test("a connection says who its peer is, and its JSON holds no secret", async (context) => {
  const { listener, dial } = await listening(context, {
    ca,
    clientAuth: "required",
    versions: ["1.2"],
  });
  const [client, server] = await Promise.all([dial(identityFor("sensor")), listener.accept()]);
  expect(JSON.parse(JSON.stringify(server))).toEqual({
    transport: "tcp",
    version: "1.2",
    ciphersuite: client.ciphersuite,
    group: client.group,
    signatureScheme: "ecdsa_secp256r1_sha256",
    resumed: false,
    engine: client.engine,
    remoteAddress: { hostname, port: expect.any(Number) },
    authorized: true,
    peerSubject: "CN=sensor",
  });
  expect(server.exportKeyingMaterial("EXPORTER-test", 32)).toEqual(
    client.exportKeyingMaterial("EXPORTER-test", 32),
  );
});

test("a PSK may be looked up asynchronously", async (context) => {
  const { listener, dial } = await listening(context, { psk: async (name) => findPsk(name) });
  const [, server] = await Promise.all([dial({ psk, ca: undefined }), listener.accept()]);
  expect(server.pskIdentity).toBe("device");
});

test("a session resumes, and the counters say so", async (context) => {
  const { listener, dial } = await echoing(context);
  const first = await dial();
  await expectEcho(first);
  await eventually(() => expect(first.session).toBeDefined());
  const second = await dial({ session: first.session });
  await expectEcho(second, "pong!");
  expect(second.resumed).toBe(true);
  expect(listener.stats()).toEqual({
    open: 2,
    pending: 0,
    handshakes: { completed: 2, resumed: 1, failed: 0, refused: 0 },
    versions: { 1.3: 2 },
    ciphersuites: { [first.ciphersuite]: 2 },
    failures: {},
    bytesReceived: 9,
    bytesSent: 9,
    droppedMessages: 0,
  });
});

test.for(["tcp", "udp"])(
  "over %s a new certificate serves new peers, and old ones stay",
  async (transport, context) => {
    const { listener, dial } = await echoing(context, { transport });
    const before = await dial();
    expect(() => listener.update({ key: identityFor("other").key })).toThrow();
    await expectEcho(await dial());
    listener.update(identityFor("renewed"));
    expect(String((await dial()).peerCertificates[0].subject)).toBe("CN=renewed");
    await expectEcho(before);
  },
);

test.for(["tcp", "udp"])("%s works over IPv6", async (transport, context) => {
  const probe = await listen({ hostname: "::1", ...identity }).catch(() => context.skip("no IPv6"));
  await probe.close();
  const { dial } = await echoing(context, { hostname: "::1", transport });
  const connection = await dial({ hostname: "[::1]" });
  await expectEcho(connection);
  expect(connection.remoteAddress.hostname).toBe("::1");
});

test.for(["tcp", "udp"])(
  "two listeners share a %s port with reusePort",
  async (transport, context) => {
    context.skip(transport === "udp" && "Deno" in globalThis, "Deno cannot share a UDP port");
    const { to } = await echoing(context, { transport, reusePort: true });
    const { dial } = await echoing(context, { transport, reusePort: true, port: to.port });
    await expectEcho(await dial());
  },
);

test("STARTTLS upgrades both ends of an open socket", async (context) => {
  const accept = createAcceptor(identity);
  const port = await tcpServer(context, (socket) =>
    socket.once("data", async () => {
      socket.write("go ahead\r\n");
      const connection = await accept(socket);
      await connection.readable.pipeTo(connection.writable);
    }),
  );
  const socket = await tcpClient(context, port);
  socket.write("STARTTLS\r\n");
  await once(socket, "data");
  const connection = await startTls(socket, { ca, serverName: "localhost" });
  await expectEcho(connection);
  await connection.closeWrite();
  expect(await connection.closed).toBeUndefined();
});

test("TLS runs over a pair of web streams, even those of another connection", async (context) => {
  const { listener, dial } = await listening(context);
  const [client, server] = await Promise.all([dial(), listener.accept()]);
  const [inner, accepted] = await Promise.all([
    startTls(client, { psk }),
    createAcceptor({ psk: findPsk })(server),
  ]);
  await inner.write("nested");
  await inner.close();
  expect(textOf(await readAll(accepted))).toBe("nested");
});
