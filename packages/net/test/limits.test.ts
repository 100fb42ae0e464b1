import { once } from "node:events";
import { connect } from "@tinsel/net";
import { expect, test } from "vitest";
import {
  ca,
  echoing,
  eventually,
  expectEcho,
  hostname,
  listening,
  readAll,
  rejection,
  sleep,
  tcpClient,
  tcpServer,
  textOf,
} from "./support.ts";

test("a client that says nothing is dropped after handshakeTimeout", async (context) => {
  const { to, errors } = await echoing(context, { handshakeTimeout: 30 });
  await once((await tcpClient(context, to.port)).resume(), "close");
  expect(errors[0]).toMatchObject({
    code: "MBEDTLS_ERR_SSL_TIMEOUT",
    message: expect.stringMatching(/ClientHello/),
  });
});

test("a server that says nothing times the client out, or is aborted", async (context) => {
  const port = await tcpServer(context, () => undefined);
  const timedOut = await rejection(connect({ hostname, port, ca, handshakeTimeout: 50 }));
  expect(timedOut.code).toBe("MBEDTLS_ERR_SSL_TIMEOUT");
  for (const signal of [AbortSignal.abort(), AbortSignal.timeout(30)]) {
    const aborted = await rejection(connect({ hostname, port, ca, signal }));
    expect([aborted.code, aborted.cause]).toEqual(["TINSEL_ERR_ABORTED", signal.reason]);
  }
});

test("a signal ends an open connection, and another closes a listener", async (context) => {
  const [forListener, forClient] = [new AbortController(), new AbortController()];
  const { listener, dial } = await echoing(context, { signal: forListener.signal });
  const [aborted, other] = [await dial({ signal: forClient.signal }), await dial()];
  await expectEcho(other);
  forClient.abort();
  expect((await rejection(aborted.read())).code).toBe("TINSEL_ERR_ABORTED");
  forListener.abort();
  await listener.closed;
  expect(await other.read()).toBeUndefined();
});

test.for(["tcp", "udp"])(
  "over %s traffic puts off idleTimeout, and silence does not",
  async (transport, context) => {
    const { dial, events } = await echoing(context, { transport, idleTimeout: 400 });
    const connection = await dial();
    for (const start = Date.now(); Date.now() - start < 500; await sleep(20))
      await expectEcho(connection);
    await eventually(() => expect(events.at(-1).error?.code).toBe("MBEDTLS_ERR_SSL_TIMEOUT"));
    await (transport === "udp"
      ? expect(connection.read()).resolves.toBeUndefined()
      : rejection(connection.read()));
  },
);

test("stalled handshakes give way to a good client", async (context) => {
  const { to, dial, listener, errors } = await echoing(context, { maxPendingHandshakes: 20 });
  for (let i = 0; i < 50; i++) (await tcpClient(context, to.port)).write(Uint8Array.of(22, 3));
  await expectEcho(await dial());
  expect(listener.stats()).toMatchObject({
    open: 1,
    pending: 19,
    failures: { TINSEL_ERR_LIMIT: 31 },
  });
  expect(errors[0].message).toMatch(/maxPendingHandshakes/);
});

test.for(["tcp", "udp"])(
  "over %s a peer beyond maxConnections waits for a place",
  async (transport, context) => {
    const { dial, listener, events } = await echoing(context, { transport, maxConnections: 1 });
    const first = await dial();
    await expectEcho(first);
    await rejection(dial({ handshakeTimeout: transport === "udp" ? 300 : undefined }));
    await eventually(() => expect(events.at(-1).type).toBe("refuse"));
    await first.close();
    await eventually(() => expect(listener.stats().open).toBe(0));
    await expectEcho(await dial());
  },
);

test("writes that pile up for a peer that never reads end that connection", async (context) => {
  const { listener, dial } = await listening(context, { maxBufferedOutput: 100_000 });
  const [, server] = await Promise.all([dial(), listener.accept()]);
  const chunk = new Uint8Array(2 ** 18);
  for (let i = 0; i < 200; i++) server.write(chunk);
  expect((await server.closed).message).toMatch(/maxBufferedOutput/);
});

test("close() drains: no new peer is taken, and an old one may finish", async (context) => {
  const { listener, dial } = await echoing(context);
  const connection = await dial();
  await expectEcho(connection);
  const closing = listener.close({ drain: Infinity });
  await sleep(20);
  await rejection(dial());
  await connection.write("last");
  await connection.closeWrite();
  expect(textOf(await readAll(connection))).toBe("last");
  await closing;
  expect(listener.stats().open).toBe(0);
});

test("an upload that close() cuts off does not look complete", async (context) => {
  const { listener, dial } = await listening(context);
  const [client, server] = await Promise.all([dial(), listener.accept()]);
  await client.write("the first half");
  const [error] = await Promise.all([rejection(readAll(server)), listener.close()]);
  expect(error.message).toBe("The listener was closed.");
});

test("a renegotiation that stalls is timed out", async (context) => {
  const options = { versions: ["1.2"], renegotiation: true };
  const { listener, dial } = await listening(context, { ...options, maxBufferedInput: 1 });
  const [client] = await Promise.all([
    dial({ ...options, handshakeTimeout: 1000 }),
    listener.accept(),
  ]);
  // The server's application reads nothing, so these stop its socket.
  for (const word of ["a", "b"]) await client.write(word);
  await sleep(50);
  client.renegotiate();
  expect((await client.closed).code).toBe("MBEDTLS_ERR_SSL_TIMEOUT");
});

test("a second close() cuts the drain short", async (context) => {
  const { listener, dial } = await echoing(context);
  const connection = await dial();
  await expectEcho(connection);
  await Promise.all([listener.close({ drain: Infinity }), listener.close()]);
  expect(await connection.read()).toBeUndefined();
  expect(await listener.accept()).toBeUndefined();
});

test("connections that are reset at any point leave nothing behind", async (context) => {
  const { to, dial, listener } = await echoing(context);
  let budget = 0;
  const port = await tcpServer(context, async (near) => {
    let left = budget;
    const far = await tcpClient(context, to.port);
    far.pipe(near);
    near.on("data", (bytes) => {
      far.write(bytes.subarray(0, Math.max(left, 0)));
      left -= bytes.length;
      if (left < 0) for (const socket of [near, far]) socket.resetAndDestroy();
    });
  });
  for (; budget < 3000; budget += 131) {
    await rejection(
      dial({ port }).then(async (connection) => {
        await connection.write(new Uint8Array(3000));
        await readAll(connection);
      }),
    );
  }
  await eventually(() => expect(listener.stats()).toMatchObject({ open: 0, pending: 0 }));
});
