import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, toDgramSocket } from "@tinsel/net";
import coap from "coap";
import { expect, test } from "vitest";
import {
  echoing,
  eventually,
  expectEcho,
  findPsk,
  hostname,
  listening,
  psk,
  rejection,
  sleep,
  textOf,
  udpSocket,
} from "./support.ts";

const server = { transport: "udp", psk: async (identity) => findPsk(identity) };
const device = { ca: undefined, psk };
const hasty = { retransmission: { initial: 20, max: 100, attempts: 20 } };

/** A NAT in front of `route.port`, which can lose datagrams and change its outer port. */
async function nat(context, port, passes = () => true) {
  let inner = { port: 0 };
  const route = { port, seen: [] };
  const back = (bytes) => passes(bytes) && inside.send(bytes, inner.port, hostname);
  const inside = await udpSocket(context, (bytes, from) => {
    inner = from;
    route.seen.push(bytes);
    if (passes(bytes)) route.outside.send(bytes, route.port, hostname);
  });
  route.rebind = async () => {
    route.outside = await udpSocket(context, back);
  };
  await route.rebind();
  return Object.assign(route, { entry: inside.address().port });
}

function claimOnce() {
  const claimed = new Set();
  return (id) => !claimed.has(id) && Boolean(claimed.add(id));
}

test("many peers share one socket, and messages keep their bounds", async (context) => {
  const { dial, listener } = await echoing(context, server);
  const talk = async (_, n) => {
    const connection = await dial(device);
    for (const part of ["a", "bb"]) connection.write(part + n);
    expect([await connection.read(), await connection.read()].map(textOf)).toEqual([
      `a${n}`,
      `bb${n}`,
    ]);
    await connection.close();
  };
  await Promise.all(Array.from({ length: 20 }, talk));
  await eventually(() =>
    expect(listener.stats()).toMatchObject({ open: 0, handshakes: { completed: 20 } }),
  );
});

test.for([false, true])(
  "a device that has left costs no other its messages (reusePort: %s)",
  async (reusePort, context) => {
    const { dial, listener } = await listening(context, { ...server, reusePort });
    const [gone, toGone] = await Promise.all([dial(device), listener.accept()]);
    const [live, toLive] = await Promise.all([dial(device), listener.accept()]);
    gone.destroy();
    await sleep(20);
    for (const word of ["one", "two", "three"]) {
      toGone.write(word);
      toLive.write(word);
    }
    await sleep(20);
    toLive.write("last");
    const heard = [];
    while (heard.at(-1) !== "last") heard.push(textOf(await live.read()));
    expect(heard.sort()).toEqual(["last", "one", "three", "two"]);
  },
);

test("a message that is too long is refused, and the session goes on", async (context) => {
  const connection = await (await echoing(context, server)).dial(device);
  await rejection(connection.write(new Uint8Array(connection.maxMessageSize + 1)));
  await expectEcho(connection, "x".repeat(connection.maxMessageSize));
});

test("timers resend what is lost", async (context) => {
  const { dial, to } = await echoing(context, { transport: "udp", mtu: 300, ...hasty });
  let count = 0;
  let lossy = true;
  const route = await nat(context, to.port, () => !lossy || ++count > 20 || count % 3 !== 1);
  const connection = await dial({ port: route.entry, ...hasty });
  lossy = false;
  await expectEcho(connection);
});

test("junk, empty and replayed datagrams end no session and repeat no message", async (context) => {
  const { dial, to, errors, listener } = await echoing(context, server);
  const route = await nat(context, to.port);
  const connection = await dial({ ...device, port: route.entry });
  await expectEcho(connection, "once");
  const forged = Buffer.from(route.seen.at(-1));
  forged[10]++;
  for (const bytes of [
    route.seen.at(-1),
    forged,
    Buffer.alloc(0),
    randomBytes(1),
    randomBytes(900),
  ]) {
    route.outside.send(bytes, to.port, hostname);
  }
  await expectEcho(connection, "next");
  expect([errors, listener.stats().bytesReceived]).toEqual([[], 8]);
});

test("with a connection ID a device keeps its session when its address changes", async (context) => {
  const { dial, to, events } = await echoing(context, { ...server, connectionId: true });
  const route = await nat(context, to.port);
  const connection = await dial({ ...device, port: route.entry, connectionId: true });
  await expectEcho(connection);
  const before = route.outside.address().port;
  await route.rebind();
  await expectEcho(connection);
  expect(events.map(({ type }) => type)).toEqual(["open", "move"]);
  expect(events[1].from.port).toBe(before);
  expect(events[1].connection.remoteAddress.port).toBe(route.outside.address().port);
});

test("a listener that closes hands its sessions over to another", async (context) => {
  const kept = new Map();
  const handover = {
    save: (id, state) => kept.set(id, state),
    load: (id) => kept.get(id),
    claim: claimOnce(),
  };
  const options = { ...server, connectionId: true, handover };
  const [first, second] = [await echoing(context, options), await echoing(context, options)];
  const route = await nat(context, first.to.port);
  const connection = await first.dial({ ...device, port: route.entry, connectionId: true });
  await expectEcho(connection);
  await first.listener.close();
  route.port = second.to.port;
  await expectEcho(connection, "still here");
  expect(second.events[0].connection.pskIdentity).toBe("device");
});

test("a client's saved state is restored once", async (context) => {
  const { dial } = await echoing(context, { ...server, connectionId: true });
  const options = { ...device, connectionId: true };
  const saved = (await dial(options)).save();
  const claim = claimOnce();
  const restore = () => dial({ ...options, restore: { saved: saved.slice(), claim } });
  await expectEcho(await restore());
  await rejection(restore());
});

test("messages that nobody reads are dropped beyond the limit, and counted", async (context) => {
  const { dial, listener } = await listening(context, { ...server, maxBufferedInput: 2000 });
  const connection = await dial(device);
  for (let i = 0; i < 5; i++) await connection.write(new Uint8Array(1000));
  await eventually(() => expect(listener.stats().droppedMessages).toBe(3));
});

test("a silent peer, an unknown identity and a wrong PSK each say what is likely", async (context) => {
  const { dial, errors } = await echoing(context, server);
  const brief = { retransmission: { initial: 100, max: 100, attempts: 2 } };
  const { port } = (await udpSocket(context)).address();
  const silent = await rejection(connect({ hostname, port, transport: "udp", psk, ...brief }));
  expect(silent).toMatchObject({
    code: "MBEDTLS_ERR_SSL_TIMEOUT",
    message: expect.stringMatching(/waiting for ServerHello.*firewall/),
  });
  const unknown = await rejection(dial({ ...device, psk: { ...psk, identity: "stranger" } }));
  expect(unknown.message).toMatch(/identity|PSK/);
  expect(errors[0].message).toMatch(/stranger/);
  const wrong = await rejection(
    dial({ ...device, psk: { ...psk, key: new Uint8Array(16) }, ...brief }),
  );
  expect(wrong.message).toMatch(/PSK|pre-shared/);
});

async function coapServer(context) {
  const { listener, dial } = await listening(context, server);
  let requests = 0;
  const resources = coap.createServer((request, response) =>
    response.end(`${++requests}: ${request.url} for ${request.rsinfo.connection.pskIdentity}`),
  );
  const socket = toDgramSocket(listener);
  resources.listen(socket);
  context.onTestFinished(() => {
    resources.close();
    socket.close();
  });
  return dial(device);
}

test("the coap package runs on both ends", async (context) => {
  const socket = toDgramSocket(await coapServer(context));
  const request = coap.request({ hostname, pathname: "/temp", agent: new coap.Agent({ socket }) });
  const [response] = await once(request.end(), "response");
  expect(String(response.payload)).toBe("1: /temp for device");
  socket.close();
});

test("coap answers a repeated request from its cache", async (context) => {
  const connection = await coapServer(context);
  // A confirmable GET of /a with message ID 1 (RFC 7252, section 3).
  const get = Uint8Array.of(0x40, 1, 0, 1, 0xb1, 0x61);
  for (let i = 0; i < 2; i++) {
    await connection.write(get);
    expect(textOf(await connection.read())).toMatch(/1: \/a for device$/);
  }
});

test("an IPv4 address in its short form is looked up like a name", async (context) => {
  const { listener, dial } = await echoing(context, { ...server, hostname: "127.1" });
  expect(listener.hostname).toBe("127.0.0.1");
  await expectEcho(await dial({ ...device, hostname: "127.1" }));
});
