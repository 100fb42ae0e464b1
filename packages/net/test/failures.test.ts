import { fileURLToPath } from "node:url";
import { connect, listen } from "@tinsel/net";
import { needProgram, run } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import {
  ca,
  echoing,
  eventually,
  expectEcho,
  findPsk,
  freePort,
  hostname,
  identity,
  identityFor,
  listening,
  psk,
  readAll,
  rejection,
  tcpClient,
  tcpServer,
  textOf,
  udpSocket,
} from "./support.ts";

test.for([
  ["a wrong name", {}, { serverName: "other.example" }, /other\.example/],
  ["an expired certificate", identityFor("localhost", { notBefore: 1e12, days: 1 }), {}, /expired/],
  ["a certificate that the host's roots do not know", {}, { ca: undefined }, /trust/],
])("%s is named, and the server goes on", async ([, server, client, cause], context) => {
  const { dial, errors } = await echoing(context, server);
  const error = await rejection(dial(client));
  expect(error.code).toBe("MBEDTLS_ERR_X509_CERT_VERIFY_FAILED");
  expect(error.message).toMatch(cause);
  await eventually(() => expect(errors[0]?.message).toMatch(/certificate|unknown_ca/i));
  await expectEcho(await dial({ verify: false }));
});

test.for(["1.2", "1.3"])("in TLS %s both sides name a wrong PSK", async (version, context) => {
  const { dial, errors } = await echoing(context, { psk: findPsk, versions: [version] });
  const wrong = { ...psk, key: new Uint8Array(16) };
  expect((await rejection(dial({ ca: undefined, psk: wrong }))).message).toMatch(/PSK|pre-shared/);
  await eventually(() => expect(errors[0]?.message).toMatch(/PSK|pre-shared/));
  await expectEcho(await dial({ ca: undefined, psk }));
});

test("plain HTTP is named, and the server goes on", async (context) => {
  const { to, dial, errors, listener } = await echoing(context);
  const socket = await tcpClient(context, to.port);
  socket.write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
  await readAll(socket);
  expect(errors[0].message).toMatch(/HTTP/);
  expect(listener.stats().failures).toEqual({ [errors[0].code]: 1 });
  await expectEcho(await dial());
});

test("a flipped bit ends that connection alone, and both sides say why", async (context) => {
  const { to, dial, errors } = await echoing(context);
  let flip = false;
  const port = await tcpServer(context, async (near) => {
    const far = await tcpClient(context, to.port);
    far.pipe(near);
    near.on("data", (bytes) => {
      if (flip) bytes[bytes.length - 1] ^= 1;
      far.write(bytes);
    });
  });
  const [tampered, bystander] = [await dial({ port }), await dial()];
  await expectEcho(tampered);
  flip = true;
  await tampered.write("ping");
  expect((await rejection(tampered.read())).message).toMatch(/bad_record_mac/);
  await eventually(() => expect(errors[0]?.code).toBe("MBEDTLS_ERR_SSL_INVALID_MAC"));
  await expectEcho(bystander);
});

test("a stream that is cut short gives its data and then an error", async (context) => {
  const { listener, dial } = await listening(context);
  const [client, server] = await Promise.all([dial(), listener.accept()]);
  await server.write("half");
  expect(textOf(await client.read())).toBe("half");
  server.destroy();
  const error = await rejection(readAll(client.readable));
  expect(error.message).toMatch(/close_notify/);
  expect(await client.closed).toBe(error);
});

test("a callback that throws or never answers ends one connection only", async (context) => {
  const lookUp = (name) => {
    if (name === "throws") throw new Error("the database is down");
    return name === "hangs" ? new Promise(() => undefined) : findPsk(name);
  };
  const { dial, errors, listener } = await echoing(context, { psk: lookUp });
  const as = (name) => dial({ ca: undefined, psk: { ...psk, identity: name } });
  const good = await as("device");
  await rejection(as("throws"));
  listener.update({ handshakeTimeout: 100 });
  await rejection(as("hangs"));
  expect(errors[0].message).toMatch(/the database is down/);
  expect(errors[1].code).toBe("MBEDTLS_ERR_SSL_TIMEOUT");
  await expectEcho(good);
});

test.for(["tcp", "udp"])("a closed %s port is named", async (transport, context) => {
  context.skip(transport === "udp" && "Deno" in globalThis, "Deno reports no ICMP errors");
  const port = await freePort();
  expect(await rejection(connect({ hostname, port, transport, ca }))).toMatchObject({
    code: "MBEDTLS_ERR_NET_CONNECT_FAILED",
    message: `Cannot connect to 127.0.0.1:${port}: nothing is listening there.`,
  });
});

test.for(["tcp", "udp"])("a busy %s port is named", async (transport, context) => {
  const { to } = await listening(context, { transport });
  expect(
    await rejection(listen({ ...identity, hostname, transport, port: to.port })),
  ).toMatchObject({
    code: "MBEDTLS_ERR_NET_BIND_FAILED",
    message: `Cannot listen on 127.0.0.1:${to.port}: the port is in use.`,
  });
});

test.for([
  [{ port: 65536 }, /port/],
  [{ port: "443" }, /port/],
  [{ hostname: "a b" }, /hostname/],
  [{ hostname: "" }, /hostname/],
  [{ transport: "sctp" }, /transport/],
  [{ idleTimeout: 0 }, /idleTimeout/],
  [{ handshakeTimeout: Number.NaN }, /handshakeTimeout/],
  [{ ciphersuites: ["TLS_NONSENSE"] }, /TLS_NONSENSE/],
])("%o is refused", async ([bad, words]) => {
  const options = { hostname, port: await freePort(), ca, ...identity, ...bad };
  expect((await rejection(connect(options))).message).toMatch(words);
  expect((await rejection(listen(options))).message).toMatch(words);
});

test("on Deno without --allow-net, each kind of socket fails with a TinselError", async (context) => {
  const tcp = await tcpServer(context, () => undefined);
  const udp = (await udpSocket(context)).address().port;
  const script = fileURLToPath(new URL("no-permission.ts", import.meta.url));
  const flags = ["run", "--no-lock", "--no-prompt", "--conditions=tinsel-source"];
  const codes = ["MBEDTLS_ERR_NET_BIND_FAILED", "MBEDTLS_ERR_NET_CONNECT_FAILED"];
  const output = run(needProgram(context, "deno"), [...flags, script, `${tcp}`, `${udp}`]);
  expect(textOf(output).trim().split("\n")).toEqual([...codes, ...codes]);
});
