// What an application may do inside its callbacks and events, and what it may get wrong there.
import { toUtf8 } from "@tinsel/core";
import { tls12Prf } from "@tinsel/kdf";
import { hmac, sha256 } from "@tinsel/md";
import { createServer } from "@tinsel/ssl";
import { expect, test } from "vitest";
import { network } from "./support/network.ts";
import { connected, pair } from "./support/pair.ts";
import { findPsk, identity, PSK, trusting } from "./support/pki.ts";

const boom = () => JSON.parse("{");

test("a connection disposed of inside a callback sends nothing more", () => {
  const both = pair(trusting(), {
    ...identity(),
    sni: () => both.server.connection[Symbol.dispose](),
  });
  expect(both.run().server.sent).toEqual([]);
});

test("an event that throws fails its connection, and `failed` may throw too", () => {
  const both = connected(trusting(), identity());
  Object.assign(both.server.events, { data: boom, failed: boom });
  both.client.say("x");
  expect(both.run().client.error.alert).toBe(80);
});

test("an old connection's `failed` cannot harm the one that displaces it", () => {
  const net = network({ psk: findPsk });
  net.echo(net.connect({ psk: PSK }));
  net.server.events.failed = boom;
  expect(net.echo(net.connect({ psk: PSK })).info.authorized).toBe(true);
});

test("a connection saved inside `connected` has still sent its Finished", () => {
  const net = network({ psk: findPsk }, () => {
    if (net.server) net.server.events.connected = () => net.server.connection.save();
    return [1];
  });
  const client = net.connect({ psk: PSK });
  expect([net.run().server.connection.state, client.connection.state]).toEqual(["closed", "open"]);
});

test("a look-up that derives a key for any identity is not fooled by a stale ticket", () => {
  const psk = (name) => hmac(sha256, toUtf8("master"), name);
  const device = { psk: { identity: "d", key: psk("d") } };
  for (const [client, server] of [
    [device, { psk }],
    [trusting(), { psk, ...identity() }],
  ]) {
    const [session] = connected(client, server).client.sessions;
    expect(connected(client, server, { session }).server.info.resumed).toBe(false);
  }
});

test("a session of an opaque PSK is not resumed, since the key may have changed", () => {
  const premaster = Uint8Array.of(0, 16, ...new Uint8Array(16), 0, 16, ...PSK.key);
  const opaque = {
    tls12MasterSecret: (hash, label, seed) => tls12Prf(hash, premaster, label, seed, 48),
  };
  const client = { psk: PSK, ciphersuites: ["TLS_PSK_WITH_AES_128_CCM_8"] };
  const server = createServer({ psk: () => opaque });
  const [session] = connected(client, server).client.sessions;
  expect(connected(client, server, { session }).server.info.resumed).toBe(false);
});

test("`sni` sees a name in lower case and without a final dot", () => {
  const names = [];
  const carry = (bytes) => [
    Buffer.from(Buffer.from(bytes).toString("latin1").replace("Adminx", "Admin."), "latin1"),
  ];
  pair(
    { ...trusting(), serverName: "Adminx" },
    { sni: (name) => names.push(name) && false },
    { carry },
  ).run();
  expect(names).toEqual(["admin"]);
});
