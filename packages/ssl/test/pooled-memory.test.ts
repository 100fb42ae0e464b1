// A pooled array's `buffer` shows other connections' secrets, so the application must never get one.
import { briefBytes, fromLatin1, isBytes, lastingBytes, nextTurn } from "@tinsel/core";
import { hkdfExtract, tls12Prf } from "@tinsel/kdf";
import { createServer, createSessionCache, createTickets } from "@tinsel/ssl";
import { expect, test } from "vitest";
import { established } from "./support/devices.ts";
import { network } from "./support/network.ts";
import { connected } from "./support/pair.ts";
import { findPsk, identity, leaf, PSK, trusting } from "./support/pki.ts";

const blockSizes = [briefBytes, lastingBytes].map((allocate) => allocate(1).buffer.byteLength);
const isPooled = (bytes) => blockSizes.includes(bytes.buffer.byteLength);
const unpooled = blockSizes[0] === 1;

/** Notes every array that the wrapped functions are given. */
function witness() {
  const seen = [];
  const note = (value) => {
    if (isBytes(value)) seen.push(value);
    else if (value && typeof value === "object") Object.values(value).forEach(note);
  };
  const watch =
    (call) =>
    (...args) => {
      note(args.filter(isBytes));
      return call(...args);
    };
  const watchAll = (object, ...names) => ({
    ...object,
    ...Object.fromEntries(names.map((name) => [name, watch(object[name].bind(object))])),
  });
  const noteSide = ({ sent, received, sessions, info, connection }) =>
    note([sent, received, sessions, info, connection.exportKeyingMaterial("label", 32)]);
  return { seen, note, watch, watchAll, noteSide };
}

test.skipIf(unpooled).for([
  ["1.3", "secp256r1", undefined],
  ["1.2", "secp256r1", undefined],
  ["1.2", "secp256r1", "TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA256"],
  ["1.2", "rsa", "TLS_RSA_WITH_AES_128_GCM_SHA256"],
])("TLS %s with a %s key (%s) gives out no pooled array", ([version, kind, suite]) => {
  const { seen, watchAll, noteSide } = witness();
  const { cert, key } = leaf(kind);
  const members = ["sign", "agree", "decrypt"].filter((name) => key[name]);
  const common = { versions: [version], ciphersuites: suite && [suite] };
  const server = createServer({
    ...common,
    cert,
    key: watchAll(key, ...members),
    ca: trusting().ca,
    clientAuth: "required",
    tickets: watchAll(createTickets(), "seal", "open"),
    sessionCache: watchAll(createSessionCache(), "set"),
  });
  for (const tickets of [true, false]) {
    const client = { ...common, ...trusting(), ...identity(), tickets };
    const first = connected(client, server);
    const second = connected(client, server, { session: first.client.sessions[0] });
    for (const both of [first, second]) {
      if (version === "1.3") both.client.connection.updateKeys(true);
      [both.echo().client, both.server].forEach(noteSide);
    }
  }
  expect(seen.length).toBeGreaterThan(40);
  expect(seen.filter(isPooled)).toEqual([]);
});

test.skipIf(unpooled)("DTLS and an opaque PSK give out no pooled array", () => {
  const { seen, note, watch, watchAll, noteSide } = witness();
  const premaster = Uint8Array.of(0, 16, ...new Uint8Array(16), 0, 16, ...PSK.key);
  const opaque = {
    tls12MasterSecret: (hash, label, seed) => tls12Prf(hash, premaster, label, seed, 48),
    tls13EarlySecret: (hash) => hkdfExtract(hash, undefined, PSK.key),
  };
  const common = { connectionId: 4, ciphersuites: ["TLS_PSK_WITH_AES_128_CCM_8"] };
  const net = network({ ...common, psk: watch(findPsk) });
  const key = watchAll(opaque, "tls12MasterSecret");
  const client = net.echo(net.connect({ ...common, psk: { ...PSK, key } }));
  [client, net.server].forEach(noteSide);
  note([net.log, net.server.connection.save()]);
  expect(seen.length).toBeGreaterThan(15);
  expect(seen.filter(isPooled)).toEqual([]);
});

test.skipIf(unpooled)("a message under a connection ID leaves no plaintext in the pool", () => {
  const [, client] = established({ connectionId: 4 }, { connectionId: 4 });
  const before = briefBytes(1).buffer;
  client.say("a confidential reading");
  for (const block of [before, briefBytes(1).buffer]) {
    expect(fromLatin1(new Uint8Array(block)).includes("confidential")).toBe(false);
  }
});

test("a listener keeps no part of a datagram that it was lent", async () => {
  const net = network({ psk: async (name) => findPsk(name) });
  const { listener } = net;
  net.listener = {
    receive(datagram, address) {
      const lent = datagram.slice();
      listener.receive(lent, address);
      lent.fill(0);
    },
  };
  const client = net.connect({ psk: PSK });
  // Nothing is sent twice this soon, so the client's Finished has to outlast the look-up.
  const soon = net.time + 100;
  net.run(soon);
  await nextTurn();
  net.run(soon);
  expect(client.connection.state).toBe("open");
});
