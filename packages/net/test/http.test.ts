import { randomBytes } from "node:crypto";
import { once } from "node:events";
import https from "node:https";
import { createRequire } from "node:module";
import { connect, connectDuplex, createAgent, createFetch, serve } from "@tinsel/net";
import { expect, test } from "vitest";
import {
  ca,
  echoing,
  eventually,
  findPsk,
  hostname,
  identity,
  identityFor,
  listening,
  psk,
  readAll,
  rejection,
  sleep,
  tcpServer,
  textOf,
} from "./support.ts";

// By its path, since Bun answers to the name "ws" with a module of its own.
const { WebSocket, WebSocketServer } = createRequire(import.meta.url)(
  "../../../node_modules/ws/index.js",
);

async function serving(context, handler, options = {}, client = { ca }) {
  const errors = [];
  const onError = (error) => errors.push(error);
  const server = await serve({ hostname, ...identity, fetch: handler, onError, ...options });
  const fetch = createFetch(client);
  context.onTestFinished(() => {
    fetch.close();
    return server.close({ drain: 0 });
  });
  const url = `https://${hostname}:${server.port}`;
  const raw = async (text) => {
    const connection = await connect({ hostname, port: server.port, ca });
    context.onTestFinished(() => connection.destroy());
    await connection.write(text);
    return connection;
  };
  return { server, errors, url, raw, get: (path, init) => fetch(url + path, init) };
}

test("the runtime's https client is served, on one connection, and the handler sees the terms", async (context) => {
  const { url, server } = await serving(context, (request, { version, alpn }) => {
    const headers = [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ];
    return Response.json([request.url, request.headers.get("x-a"), version, alpn], {
      status: 201,
      headers,
    });
  });
  const agent = new https.Agent({ ca, keepAlive: true, ALPNProtocols: ["h2", "http/1.1"] });
  context.onTestFinished(() => agent.destroy());
  for (const path of ["/a?b", "//c"]) {
    const [response] = await once(
      https.get(url + path, { agent, headers: { "x-a": "1" } }),
      "response",
    );
    const body = await readAll(response);
    expect(JSON.parse(body)).toEqual([url + path, "1", "1.3", "http/1.1"]);
    expect(response.statusCode).toBe(201);
    expect(response.headers).toMatchObject({
      "set-cookie": ["a=1", "b=2"],
      "content-length": `${body.length}`,
    });
    await sleep(1);
  }
  expect(server.stats().handshakes.completed).toBe(1);
});

test("bodies stream both ways at once", async (context) => {
  const { get } = await serving(context, (request) => new Response(request.body));
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const reader = (await get("/", { method: "POST", body: readable })).body.getReader();
  for (const word of ["one", "two"]) {
    await writer.write(Buffer.from(word));
    expect(textOf((await reader.read()).value)).toBe(word);
  }
  await writer.close();
  expect((await reader.read()).done).toBe(true);
  const body = randomBytes(2_000_000);
  expect((await readAll((await get("/", { method: "DELETE", body })).body)).equals(body)).toBe(
    true,
  );
});

test("an endless body is pulled only as it is read, and cancelled when the client leaves", async (context) => {
  const seen = { pulls: 0, cancelled: false };
  const { raw } = await serving(context, (request) => {
    seen.signal = request.signal;
    const pull = (controller) => controller.enqueue(new Uint8Array(2 ** 18).fill(seen.pulls++));
    return new Response(
      new ReadableStream({ pull, cancel: () => Object.assign(seen, { cancelled: true }) }),
    );
  });
  const connection = await raw("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
  await connection.read();
  await sleep(200);
  expect(seen.pulls).toBeLessThan(200);
  connection.destroy();
  await eventually(() => expect([seen.cancelled, seen.signal.aborted]).toEqual([true, true]));
});

test("an upload that is aborted is cancelled, though its body is always ready", async (context) => {
  const { get } = await serving(context, () => new Promise(() => undefined));
  const upload = new AbortController();
  const seen = { pulls: 0, cancelled: false };
  const body = new ReadableStream({
    pull(controller) {
      if (++seen.pulls === 5) upload.abort();
      if (seen.pulls === 1000) controller.close();
      else controller.enqueue(new Uint8Array(100));
    },
    cancel: () => Object.assign(seen, { cancelled: true }),
  });
  const error = await rejection(get("/", { method: "POST", body, signal: upload.signal }));
  expect(error.code).toBe("TINSEL_ERR_ABORTED");
  await eventually(() => expect(seen.cancelled).toBe(true));
  expect(seen.pulls).toBeLessThan(20);
});

test("a handler that waits hears that its client has said goodbye", async (context) => {
  const signals = [];
  const { raw } = await serving(context, ({ signal }) => new Promise(() => signals.push(signal)));
  const connection = await raw("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
  await eventually(() => expect(signals[0]?.aborted).toBe(false));
  await connection.close();
  await eventually(() => expect(signals[0].aborted).toBe(true));
});

test("a Duplex gives a slow reader all that came before a failure", async (context) => {
  const { listener, to } = await listening(context);
  const socket = connectDuplex(to);
  const server = await listener.accept();
  await server.write("last words");
  await eventually(() => expect(socket.readableLength).toBe(10));
  server.destroy();
  await socket.tls.closed;
  await sleep(5);
  const chunks = [];
  const [error] = await once(
    socket.on("data", (chunk) => chunks.push(chunk)),
    "error",
  );
  expect([chunks.join(), error.message]).toEqual([
    "last words",
    expect.stringMatching(/close_notify/),
  ]);
});

test("a handler that fails or hangs costs one connection", async (context) => {
  const broken = () =>
    new ReadableStream({
      pull: (controller) => sleep(5).then(() => controller.error(new Error("midway"))),
    });
  const handlers = {
    throws: () => Promise.reject(new Error("oops")),
    nothing: () => undefined,
    midway: () => new Response(broken()),
    hangs: () => new Promise(() => undefined),
    fine: () => new Response("fine"),
  };
  const { get, errors } = await serving(context, ({ url }) => handlers[url.split("/").at(-1)]());
  expect((await get("/throws")).status).toBe(500);
  expect((await get("/nothing")).status).toBe(500);
  await rejection(get("/midway").then(({ body }) => readAll(body)));
  expect((await rejection(get("/hangs", { signal: AbortSignal.timeout(50) }))).code).toBe(
    "TINSEL_ERR_ABORTED",
  );
  expect(await (await get("/fine")).text()).toBe("fine");
  expect(errors.map(({ message }) => message).join()).toMatch(/oops.*Response.*midway/);
});

test.for([
  "GET / HTTP/1.1\r\nHost: a/admin?\r\n\r\n",
  "GET / HTTP/1.1\r\nHost: a@b\r\n\r\n",
  "OPTIONS * HTTP/1.1\r\nHost: a\r\n\r\n",
  "nonsense\r\n\r\n",
])("%j never reaches the handler", async (request, context) => {
  const { raw } = await serving(context, () => new Response("reached"));
  expect(textOf(await (await raw(request)).read())).toMatch(/^HTTP\/1.1 400/);
});

test("pipelined requests, an unread body and a half-closed client all get their answers", async (context) => {
  const { raw } = await serving(context, ({ method }) =>
    sleep(5).then(() => new Response(`<${method}>`)),
  );
  const post = `POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 200000\r\n\r\n${"x".repeat(200_000)}`;
  const connection = await raw(
    `${post}HEAD / HTTP/1.1\r\nHost: a\r\n\r\nGET / HTTP/1.1\r\nHost: a\r\n\r\n`,
  );
  await connection.closeWrite();
  const answers = textOf(await readAll(connection));
  expect(answers.match(/200 OK|<\w+>/g)).toEqual(["200 OK", "<POST>", "200 OK", "200 OK", "<GET>"]);
});

test("a body that is first read after the response is an error, not an empty one", async (context) => {
  const requests = [];
  const { get } = await serving(context, (request) => new Response(`${requests.push(request)}`));
  await (await get("/", { method: "POST", body: "late" })).text();
  await sleep(10);
  expect((await rejection(readAll(requests[0].body))).message).toMatch(/discarded/);
});

test("headers that trickle and connections that idle are timed out", async (context) => {
  const { raw } = await serving(context, () => new Response("hi"), {
    headersTimeout: 100,
    keepAliveTimeout: 50,
  });
  const [slow, idle] = [
    await raw("GET / HTTP/1.1\r\nHo"),
    await raw("GET / HTTP/1.1\r\nHost: a\r\n\r\n"),
  ];
  expect(textOf(await slow.read())).toMatch(/^HTTP\/1.1 408/);
  expect(await (await raw("")).read()).toBeUndefined();
  expect(textOf(await readAll(idle))).toMatch(/hi$/);
});

test("close() lets a request that is under way finish", async (context) => {
  const { get, server } = await serving(context, async () => {
    void server.close();
    await sleep(50);
    return new Response("late");
  });
  const response = await get("/");
  expect([await response.text(), response.headers.get("connection")]).toEqual(["late", "close"]);
  await server.closed;
});

test("ws runs on both ends, with a PSK", async (context) => {
  const sockets = new WebSocketServer({ noServer: true });
  const upgrade = (request, socket, head, connection) =>
    sockets.handleUpgrade(request, socket, head, (peer) =>
      peer.on("message", (data) => peer.send(`${connection.pskIdentity}: ${data}`)),
    );
  const { server } = await serving(context, () => new Response("no"), { upgrade, psk: findPsk });
  const client = new WebSocket(`wss://${hostname}:${server.port}`, { agent: createAgent({ psk }) });
  await once(client, "open");
  client.send("hello");
  expect(String((await once(client, "message"))[0])).toBe("device: hello");
  client.close(1000);
  expect((await once(client, "close"))[0]).toBe(1000);
});

test("fetch presents a certificate to the runtime's https server", async (context) => {
  const server = https.createServer(
    { ...identity, ca, requestCert: true },
    async (request, response) =>
      response.end(`${request.socket.getPeerCertificate().subject.CN} ${await readAll(request)}`),
  );
  const url = `https://localhost:${await tcpServer(context, () => undefined, server)}/`;
  using fetch = createFetch({ ca, ...identityFor("sensor") });
  expect(await (await fetch(url, { method: "PUT", body: "21°" })).text()).toBe("sensor 21°");
  using stranger = createFetch();
  expect((await rejection(stranger(url))).code).toBe("MBEDTLS_ERR_X509_CERT_VERIFY_FAILED");
});

test("fetch follows redirects, but takes no credentials elsewhere and never leaves TLS", async (context) => {
  const show = async (request) =>
    Response.json([request.method, request.headers.get("authorization"), await request.text()]);
  const other = await serving(context, show);
  const redirects = {
    303: "/show",
    307: "/show",
    308: other.url,
    302: `http://${hostname}/`,
    301: "/301",
  };
  const { get } = await serving(context, (request) => {
    const status = Number(request.url.split("/").at(-1));
    return status
      ? new Response(null, { status, headers: { location: redirects[status] } })
      : show(request);
  });
  const post = (path, more) =>
    get(path, { method: "POST", body: "b", headers: { authorization: "a" }, ...more });
  expect(await (await post("/303")).json()).toEqual(["GET", "a", ""]);
  expect(await (await post("/307")).json()).toEqual(["POST", "a", "b"]);
  expect(await (await post("/308")).json()).toEqual(["POST", null, "b"]);
  expect((await post("/303", { redirect: "manual" })).status).toBe(303);
  expect((await rejection(post("/302"))).message).toMatch(/only https/);
  expect((await rejection(post("/301"))).message).toMatch(/more than 20/);
});

test("a Duplex holds what is written before the handshake, and reports a failure", async (context) => {
  const { to } = await echoing(context);
  const socket = connectDuplex(to).end("early");
  expect(textOf(await readAll(socket))).toBe("early");
  const [error] = await once(connectDuplex({ ...to, serverName: "other" }).end("x"), "error");
  expect(error.code).toBe("MBEDTLS_ERR_X509_CERT_VERIFY_FAILED");
});
