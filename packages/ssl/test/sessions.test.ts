import { toUtf8 } from "@tinsel/core";
import { createReplayGuard, createServer, createSessionCache, createTickets } from "@tinsel/ssl";
import { thrownBy } from "@tinsel/workspace/testing";
import { createCrl } from "@tinsel/x509";
import { describe, expect, test } from "vitest";
import { attempted, connected, pair } from "./support/pair.ts";
import { authority, findPsk, identity, leaf, PSK, trusting } from "./support/pki.ts";

const KEYS = [1, 2, 3].map((fill) => new Uint8Array(32).fill(fill));
const HOUR = 3_600_000;

function clock() {
  const now = () => now.time;
  now.time = Date.now();
  return now;
}

describe.each([
  [
    "TLS 1.3 tickets",
    "1.3",
    () => ({ tickets: createTickets({ keys: [KEYS[0]], lifetime: 3600 }) }),
  ],
  [
    "TLS 1.2 tickets",
    "1.2",
    () => ({ tickets: createTickets({ keys: [KEYS[0]], lifetime: 3600 }) }),
  ],
  [
    "the TLS 1.2 cache",
    "1.2",
    () => ({ tickets: false, sessionCache: createSessionCache({ lifetime: 3600 }) }),
  ],
])("resumption by %s", (_, version, makeStore) => {
  const versions = [version];
  const client = (more) => ({ ...trusting(), ...identity("secp384r1"), versions, ...more });
  const mutual = () => ({ ...identity(), ca: authority().cert, clientAuth: "required" });

  /** A second connection, to a server with the first one's store and these changes. */
  function again(first, changes = {}, clientOptions = client(), run = connected) {
    const store = makeStore();
    const [session] = connected(clientOptions, { ...first, ...store }).client.sessions;
    return run(clientOptions, { ...first, ...store, ...changes }, { session });
  }

  test("keeps who both sides are", () => {
    const both = again(mutual());
    expect(both.client.info).toMatchObject({
      resumed: true,
      peerCertificates: [{ der: leaf().cert.der }],
    });
    expect(both.server.info).toMatchObject({
      resumed: true,
      authorized: true,
      peerCertificates: [{ publicKey: { bits: 384 } }],
    });
  });

  test("ends with the session's lifetime", () => {
    expect(again(identity(), { now: () => Date.now() + HOUR }).server.info.resumed).toBe(false);
  });

  test("does not cross client-authentication modes", () => {
    const { server } = again(identity(), mutual());
    expect(server.info).toMatchObject({ resumed: false, authorized: true });
  });

  test("does not let in a client whose CA is no longer trusted, or who is revoked", () => {
    const { cert, key } = authority();
    const crl = createCrl({
      issuer: cert,
      signer: key,
      revoked: [{ serialNumber: leaf("secp384r1").cert.serialNumber }],
    });
    expect(
      again(mutual(), { ca: authority("other").cert }, client(), attempted).server.error.alert,
    ).toBe(48);
    expect(again(mutual(), { crl }, client(), attempted).server.error.alert).toBe(44);
  });

  test("needs the PSK to be still the same", () => {
    const device = { versions, psk: PSK };
    expect(again({ psk: findPsk }, {}, device).server.info).toMatchObject({
      resumed: true,
      pskIdentity: PSK.identity,
    });
    for (const psk of [() => undefined, () => new Uint8Array(16)]) {
      expect(again({ psk: findPsk }, { psk }, device, attempted).server.connection.state).toBe(
        "failed",
      );
    }
  });

  test("does not cross server names, even if the client tries", () => {
    const server = createServer({ ...identity(), ...makeStore() });
    const anyName = client({ verifyName: false });
    const [session] = connected(anyName, server, { serverName: "aaaa.example" }).client.sessions;
    const forged = Buffer.from(
      Buffer.from(session).toString("latin1").replace("aaaa.", "bbbb."),
      "latin1",
    );
    const resumes = (own) => connected(anyName, server, own).server.info.resumed;
    expect(resumes({ session: forged, serverName: "bbbb.example" })).toBe(false);
    expect(resumes({ session, serverName: "aaaa.example" })).toBe(true);
  });

  test("does not carry an unverified server into a client that verifies", () => {
    const server = createServer({ ...identity("secp256r1", "other"), ...makeStore() });
    const [session] = connected(client({ verify: false }), server).client.sessions;
    expect(attempted(client(), server, { session }).client.error.code).toMatch(
      /CERT_VERIFY_FAILED/,
    );
  });

  test("falls back to a full handshake when the store fails or gives rubbish", async () => {
    const [session] = connected(client(), { ...identity(), ...makeStore() }).client.sessions;
    for (const answer of [() => Promise.reject(new Error("down")), () => Uint8Array.of(1, 2, 3)]) {
      const store = {
        lifetime: 60,
        get: answer,
        open: answer,
        set: answer,
        seal: () => JSON.parse("{"),
      };
      const both = pair(
        client(),
        { ...identity(), tickets: store, sessionCache: store },
        { session },
      );
      expect((await both.settle()).echo().server.info.resumed).toBe(false);
    }
  });
});

test("a damaged saved session is passed over", () => {
  const [session] = connected(trusting(), identity()).client.sessions;
  const { client } = attempted(trusting(), identity(), { session: session.subarray(0, 40) });
  expect(client.info.resumed).toBe(false);
});

test("resuming again and again ends seven days after the full handshake", () => {
  const now = clock();
  const server = createServer({ psk: findPsk, now });
  const own = {};
  const resumed = Array.from({ length: 16 }, () => {
    const { client } = connected({ psk: PSK, now }, server, own);
    [own.session] = client.sessions;
    now.time += 12 * HOUR;
    return client.info.resumed;
  });
  expect(resumed.flatMap((was, i) => (was ? [] : i))).toEqual([0, 14]);
});

describe("tickets", () => {
  const contents = toUtf8("session");

  test("open under the current key and the one before", () => {
    const now = clock();
    const tickets = createTickets({ lifetime: 3600, now });
    const ticket = tickets.seal(contents);
    const later = () => {
      now.time += HOUR;
      return tickets.open(ticket);
    };
    expect([later(), later()]).toEqual([contents, undefined]);
  });

  test("are shared by machines with a key in common", () => {
    const ticket = createTickets({ keys: [KEYS[0]] }).seal(contents);
    const other = createTickets({ keys: [KEYS[1], KEYS[0]] });
    expect(other.open(ticket)).toEqual(contents);
    other.setKeys([KEYS[2], KEYS[1]]);
    expect(other.open(ticket)).toBeUndefined();
  });

  test("do not open when any byte is changed or missing", () => {
    const tickets = createTickets();
    const ticket = tickets.seal(contents);
    for (let i = 0; i < ticket.length; i++) {
      expect(tickets.open(ticket.with(i, ticket[i] ^ 1))).toBeUndefined();
      expect(tickets.open(ticket.subarray(0, i))).toBeUndefined();
    }
  });

  test("live for seven days at most", () => {
    expect(thrownBy(() => createTickets({ lifetime: 604_801 })).message).toMatch(/604800/);
  });
});

test("the cache drops its oldest entry when full", () => {
  const cache = createSessionCache({ maxEntries: 2 });
  for (const id of ["a", "b", "c"]) cache.set(id, toUtf8(id));
  expect(["a", "b", "c"].map((id) => !!cache.get(id))).toEqual([false, true, true]);
});

describe("early data", () => {
  const earlyData = toUtf8("early");
  const tickets = () => createTickets({ keys: [KEYS[0]] });
  const options = (more) => ({
    ...identity(),
    earlyData: true,
    alpn: ["a", "b"],
    tickets: tickets(),
    ...more,
  });
  const client = { ...trusting(), alpn: ["a", "b"] };
  const sessionOf = (server) => connected(client, server).client.sessions[0];

  test("is delivered at once to a handler, and otherwise after the handshake", () => {
    const server = createServer(options());
    const eager = pair(client, server, { session: sessionOf(server), earlyData });
    eager.server.events.earlyData = (bytes) => eager.server.received.push(bytes);
    eager.server.connection.receive(eager.client.outbox.shift());
    expect([eager.server.text(), eager.server.info]).toEqual(["early", undefined]);
    expect(eager.echo().client.info.earlyDataAccepted).toBe(true);

    const patient = pair(client, server, { session: sessionOf(server), earlyData });
    patient.server.connection.receive(patient.client.outbox.shift());
    expect(patient.server.text()).toBe("");
    expect(patient.run().server.text()).toBe("early");
  });

  test("is accepted once, however often its hello is replayed", () => {
    const server = createServer(options());
    const [flight] = pair(client, server, { session: sessionOf(server), earlyData }).client.sent;
    const seen = [];
    for (let i = 0; i < 3; i++)
      server.accept({ transmit() {}, earlyData: (bytes) => seen.push(bytes) }).receive(flight);
    expect(seen).toEqual([earlyData]);
  });

  test.each([
    ["another replay guard", { earlyData: true }],
    ["no early data", { earlyData: false }],
    ["another protocol", { alpn: ["b"] }],
    ["a clock far from the client's", { now: () => Date.now() + 60_000 }],
    ["a need to retry", { groups: ["secp384r1"] }],
    ["other ticket keys", { tickets: undefined }],
  ])("is skipped by a server with %s", (_, changes) => {
    const shared = { earlyData: { replayGuard: createReplayGuard() } };
    const session = sessionOf(options(shared));
    const both = attempted(client, options({ ...shared, ...changes }), { session, earlyData });
    expect([both.server.text(), both.client.info.earlyDataAccepted]).toEqual(["", false]);
    both.echo();
  });

  test("is not sent beyond what the ticket allows", () => {
    const server = createServer(options({ earlyData: { maxSize: 4 } }));
    const both = attempted(client, server, { session: sessionOf(server), earlyData });
    expect(both.client.info).toMatchObject({ resumed: true, earlyDataAccepted: false });
  });

  test("a full guard refuses until its claims expire", () => {
    const now = clock();
    const guard = createReplayGuard({ maxEntries: 1, now });
    expect([guard.claim("a", 10), guard.claim("a", 10), guard.claim("b", 10)]).toEqual([
      true,
      false,
      false,
    ]);
    now.time += 11;
    expect(guard.claim("b", 10)).toBe(true);
  });
});

test("a fatal alert takes the session out of the cache", () => {
  const server = createServer({ psk: findPsk, tickets: false, versions: ["1.2"] });
  const first = connected({ psk: PSK }, server);
  const own = { session: first.client.sessions[0] };
  expect(connected({ psk: PSK }, server, own).server.info.resumed).toBe(true);
  first.server.connection.receive(Uint8Array.of(23, 3, 3, 0, 1, 0));
  expect(connected({ psk: PSK }, server, own).server.info.resumed).toBe(false);
});

test("a client with a ticket cannot take a session of its choice out of the cache", () => {
  const deleted = [];
  const sessionCache = { ...createSessionCache(), delete: (id) => deleted.push(id) };
  const server = createServer({ psk: findPsk, sessionCache, versions: ["1.2"] });
  const [session] = connected({ psk: PSK }, server).client.sessions;
  const resumed = connected({ psk: PSK }, server, { session }).server;
  resumed.connection.receive(Uint8Array.of(23, 3, 3, 0, 1, 0));
  expect([resumed.info.resumed, resumed.connection.state, deleted]).toEqual([true, "failed", []]);
});
