import { concat, EMPTY, toUtf8 } from "@tinsel/core";
import { createReplayGuard, createTickets } from "@tinsel/ssl";
import { describe, expect, test } from "vitest";
import { plaintext } from "../src/record/protection.ts";
import * as Alert from "../src/wire/alert-types.ts";
import { readExtensions, writeExtensions } from "../src/wire/extensions.ts";
import {
  readClientHello,
  readServerHello,
  writeClientHello,
  writeServerHello,
} from "../src/wire/hello.ts";
import { Reader } from "../src/wire/reader.ts";
import { connected } from "./support/pair.ts";
import { authority, findPsk, identity, PSK, trusting } from "./support/pki.ts";
import { at, confront, editing } from "./support/rogue.ts";

function setup(suite, { resume, earlyData, ...changes } = {}) {
  const common = {
    ciphersuites: [`TLS_${suite}`],
    ecjpake: "J01NME",
    groups: ["x25519", "secp256r1"],
  };
  const psk = /PSK/.test(suite) || changes.psk;
  const client = { ...common, ...trusting(), ...identity(), psk: psk ? PSK : undefined };
  const server = {
    ...common,
    identities: [identity(), identity("rsa")],
    ca: authority().cert,
    clientAuth: "required",
    tickets: createTickets(),
    pskIdentityHint: "hint",
    ...changes,
    psk: psk ? findPsk : undefined,
    // Each confrontation has a hello of its own, so one guard serves all.
    earlyData: earlyData && { replayGuard: createReplayGuard() },
  };
  const session = resume && connected(client, server).client.sessions[0];
  return { client, server, own: { session, earlyData } };
}

const TLS13 = "AES_128_GCM_SHA256";
const TLS12 = "ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
const HANDSHAKES = {
  "TLS 1.3": () => setup(TLS13),
  "TLS 1.3 with a retry": () => setup(TLS13, { groups: ["secp256r1"] }),
  "TLS 1.3 with a PSK": () => setup(TLS13, { psk: true }),
  "TLS 1.3 resumed with early data": () =>
    setup(TLS13, { resume: true, earlyData: toUtf8("early") }),
  "TLS 1.2 resumed": () => setup(TLS12, { resume: true }),
  ...Object.fromEntries(
    [
      "ECDHE_ECDSA",
      "ECDHE_RSA",
      "DHE_RSA",
      "ECDH_ECDSA",
      "RSA",
      "PSK",
      "DHE_PSK",
      "RSA_PSK",
      "ECDHE_PSK",
    ].map((exchange) => [
      `TLS 1.2 ${exchange}`,
      () => setup(`${exchange}_WITH_AES_128_CBC_SHA256`),
    ]),
  ),
  "TLS 1.2 ECJPAKE": () => setup("ECJPAKE_WITH_AES_128_CCM_8"),
};

/** Each gives a script that misbehaves at step `target`, and the alerts that the RFCs allow for it. */
const changing = (change) => (target) => (step, wire, index) =>
  (index === target ? change(step) : [step]).forEach(wire.send);
const UNEXPECTED = [Alert.UNEXPECTED_MESSAGE];
const FAULTS = {
  skipped: [changing(() => []), UNEXPECTED],
  repeated: [changing((step) => [step, step]), UNEXPECTED],
  reordered: [
    (target) => {
      let held = null;
      return (step, wire, index) => {
        if (index === target) held = step;
        else [step, ...(index === target + 1 ? [held] : [])].forEach(wire.send);
      };
    },
    UNEXPECTED,
  ],
  truncated: [
    changing((step) => [{ ...step, body: step.body.subarray(0, -1) }]),
    [Alert.DECODE_ERROR],
  ],
  "one byte too long": [
    changing((step) => [{ ...step, body: concat(step.body, [0]) }]),
    [Alert.DECODE_ERROR],
  ],
  oversized: [
    changing((step) => [{ ...step, body: new Uint8Array(65537) }]),
    [Alert.ILLEGAL_PARAMETER],
  ],
  "preceded by data": [
    changing((step) => [{ record: 23, body: toUtf8("forged") }, step]),
    UNEXPECTED,
  ],
  "preceded by ChangeCipherSpec": [
    changing((step) => [{ record: 20, body: Uint8Array.of(1) }, step]),
    UNEXPECTED,
  ],
};

/** What leaves a lawful handshake. The other tests cover what is lawful but differs. */
function isLawful(title, fault, name, role) {
  const tls13 = title.includes("1.3");
  if (fault === "truncated" && /Done|EndOfEarlyData/.test(name)) return true;
  if (tls13 && name === "NewSessionTicket") return !/trunc|long|over/.test(fault);
  if (tls13 && name === "ChangeCipherSpec" && /skip|repeat|reorder|trunc/.test(fault)) return true;
  if (tls13 && fault === "preceded by ChangeCipherSpec" && /Hello|Change/.test(name)) return true;
  if (title.includes("early") && fault === "preceded by data")
    return role === "client" && name === "EndOfEarlyData";
  return fault === "skipped" && /2 (RSA_)?PSK/.test(title) && name === "ServerKeyExchange";
}

describe.each(Object.keys(HANDSHAKES))("%s", (title) => {
  test.each(["client", "server"])(
    "a rogue %s gets nowhere, whatever it does at any step",
    (role) => {
      const options = HANDSHAKES[title]();
      const honest = confront(role, options);
      expect(honest.victim.text()).toMatch(/data$/);
      for (const [target, name] of honest.transport.steps.entries()) {
        for (const [fault, [script, alerts]] of Object.entries(FAULTS)) {
          if (isLawful(title, fault, name, role)) continue;
          const { victim } = confront(role, options, script(target));
          const label = `${name} ${fault}: ${victim.error?.message}`;
          expect.soft(victim.text().replace("early", ""), label).toBe("");
          // With no error, it waits for what never comes; with the rogue's alert, the rogue gave up.
          if (!victim.error || victim.error.code.endsWith("FATAL_ALERT_MESSAGE")) {
            expect
              .soft(`${fault} ${name}`, label)
              .toMatch(/^(skipped|reordered|repeated ServerHello$|truncated Change)/);
          } else if (!/Change|reordered|skipped/.test(name + fault)) {
            // Under the wrong keys, inside J-PAKE or as a second hello, the fault shows in another way.
            const also = [
              Alert.BAD_RECORD_MAC,
              ...(/JPAKE|retry/.test(title) ? [Alert.ILLEGAL_PARAMETER] : []),
            ];
            expect.soft([...alerts, ...also], label).toContain(victim.error.alert);
          } else expect.soft(victim.error.alert, label).toBeLessThan(Alert.INTERNAL_ERROR);
        }
      }
    },
  );
});

const reader = (body) => new Reader(body, "message");
const flipLast = (body) => body.with(-1, body.at(-1) ^ 1);
/** Changes a hello's fields and extensions. The extensions become a list, which may repeat a type. */
function changed(hello, { set = [], add = [], remove, ...fields }) {
  const list = [...new Map([...hello.extensions, ...set])].filter(([type]) => type !== remove);
  return { ...hello, ...fields, extensions: Object.assign([...list, ...add], { size: 1 }) };
}
const clientHello = (changes, nth) =>
  editing(
    "ClientHello",
    (body) => writeClientHello(changed(readClientHello(reader(body), false), changes)),
    nth,
  );
const serverHello = (changes, nth) =>
  editing(
    "ServerHello",
    (body) => writeServerHello(changed(readServerHello(reader(body)), changes)),
    nth,
  );
const addEncrypted = (type, value) =>
  editing("EncryptedExtensions", (body) =>
    writeExtensions([...readExtensions(reader(body)), [type, value]]),
  );
const endless = (name, record, body) =>
  at(name, (step, { send, transport }) => {
    for (let i = 0; i < 100; i++) {
      transport.flush();
      send({ record, body });
    }
    send(step);
  });
const zeros = (length) => new Uint8Array(length);
const [T13, RETRY, PSK13, EARLY] = Object.keys(HANDSHAKES);
const T12 = "TLS 1.2 ECDHE_ECDSA";

test.each([
  [
    T13,
    "client",
    "a duplicate extension",
    () => clientHello({ add: [[10, [0, 2, 0, 29]]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T12,
    "server",
    "a duplicate extension",
    () => serverHello({ add: [[23, []]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T13,
    "server",
    "a duplicate encrypted extension",
    () => addEncrypted(0, []),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T12,
    "server",
    "an unoffered extension",
    () => serverHello({ add: [[16, [0, 2, 1, 97]]] }),
    Alert.UNSUPPORTED_EXTENSION,
  ],
  [
    T13,
    "server",
    "an unoffered extension",
    () => serverHello({ add: [[999, []]] }),
    Alert.UNSUPPORTED_EXTENSION,
  ],
  [T13, "server", "unoffered early data", () => addEncrypted(42, []), Alert.UNSUPPORTED_EXTENSION],
  [
    T13,
    "server",
    "an extension in the wrong message",
    () => addEncrypted(51, []),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T12,
    "server",
    "an unoffered suite",
    () => serverHello({ suite: 0x002f }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T13,
    "server",
    "an unoffered suite",
    () => serverHello({ suite: 0x1302 }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T12,
    "server",
    "an unoffered group",
    () => editing("ServerKeyExchange", (body) => body.with(2, 24)),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T13,
    "server",
    "an unoffered group",
    () => serverHello({ set: [[51, concat([0, 30, 0, 56], zeros(56))]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T13,
    "server",
    "a share of low order",
    () => serverHello({ set: [[51, concat([0, 29, 0, 32], zeros(32))]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T12,
    "client",
    "a share of low order",
    () => editing("ClientKeyExchange", () => concat([32], zeros(32))),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    "TLS 1.2 DHE_RSA",
    "client",
    "a share of 1",
    () => editing("ClientKeyExchange", () => Uint8Array.of(0, 1, 1)),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    "TLS 1.2 DHE_PSK",
    "server",
    "a tiny group",
    () => editing("ServerKeyExchange", () => Uint8Array.of(0, 0, 0, 1, 23, 0, 1, 5, 0, 1, 8)),
    Alert.INSUFFICIENT_SECURITY,
  ],
  [T13, "server", "no key share", () => serverHello({ remove: 51 }), Alert.MISSING_EXTENSION],
  [
    T13,
    "server",
    "another session id",
    () => serverHello({ sessionId: zeros(32) }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [T12, "server", "TLS 1.1", () => serverHello({ version: 0x0302 }), Alert.PROTOCOL_VERSION],
  [T12, "client", "TLS 1.1", () => clientHello({ version: 0x0302 }), Alert.PROTOCOL_VERSION],
  [
    T13,
    "client",
    "compression",
    () => clientHello({ compression: Uint8Array.of(1, 0) }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T13,
    "client",
    "no signature schemes",
    () => clientHello({ remove: 13 }),
    Alert.MISSING_EXTENSION,
  ],
  [
    T13,
    "client",
    "a path as its server name",
    () => clientHello({ set: [[0, concat([0, 7, 0, 0, 4], toUtf8("../x"))]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    T12,
    "client",
    "a forged renegotiation_info",
    () => clientHello({ set: [[0xff01, [1, 7]]] }),
    Alert.HANDSHAKE_FAILURE,
  ],
  [
    RETRY,
    "server",
    "a retry for the share it has",
    () => serverHello({ set: [[51, [0, 29]]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    RETRY,
    "server",
    "a retry that changes nothing",
    () => serverHello({ remove: 51 }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    RETRY,
    "server",
    "a second retry",
    () => at("ServerHello", (step, { send }) => [step, step].map(send)),
    Alert.UNEXPECTED_MESSAGE,
  ],
  [
    RETRY,
    "client",
    "a second hello unlike the first",
    () => clientHello({ remove: 0 }, 1),
    Alert.ILLEGAL_PARAMETER,
  ],
  [PSK13, "client", "a bad binder", () => editing("ClientHello", flipLast), Alert.DECRYPT_ERROR],
  [EARLY, "client", "a bad binder", () => editing("ClientHello", flipLast), Alert.DECRYPT_ERROR],
  [
    PSK13,
    "client",
    "an extension after its PSK",
    () => clientHello({ add: [[999, []]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    PSK13,
    "client",
    "a PSK without modes",
    () => clientHello({ remove: 45 }),
    Alert.MISSING_EXTENSION,
  ],
  [
    PSK13,
    "server",
    "an unoffered PSK",
    () => serverHello({ set: [[41, [0, 1]]] }),
    Alert.ILLEGAL_PARAMETER,
  ],
  [
    EARLY,
    "client",
    "too much early data",
    () => endless("EndOfEarlyData", 23, zeros(100)),
    Alert.UNEXPECTED_MESSAGE,
  ],
  [
    "TLS 1.2 resumed",
    "server",
    "no extended master secret",
    () => serverHello({ remove: 23 }),
    Alert.HANDSHAKE_FAILURE,
  ],
  [
    "TLS 1.2 resumed",
    "client",
    "no extended master secret",
    () => clientHello({ remove: 23 }),
    Alert.HANDSHAKE_FAILURE,
  ],
  [
    T12,
    "server",
    "a bad signature",
    () => editing("ServerKeyExchange", flipLast),
    Alert.DECRYPT_ERROR,
  ],
  [
    T12,
    "client",
    "endless warnings",
    () => endless("Certificate", 21, Uint8Array.of(1, 90)),
    Alert.UNEXPECTED_MESSAGE,
  ],
  [
    T13,
    "client",
    "endless ChangeCipherSpec",
    () => endless("ChangeCipherSpec", 20, Uint8Array.of(1)),
    Alert.UNEXPECTED_MESSAGE,
  ],
  ...["client", "server"].flatMap((role) => [
    [T12, role, "a bad Finished", () => editing("Finished", flipLast), Alert.DECRYPT_ERROR],
    [T13, role, "a bad Finished", () => editing("Finished", flipLast), Alert.DECRYPT_ERROR],
    [
      T13,
      role,
      "a bad signature",
      () => editing("CertificateVerify", flipLast),
      Alert.DECRYPT_ERROR,
    ],
    [
      T13,
      role,
      "a scheme that its key lacks",
      () => editing("CertificateVerify", (body) => body.with(0, 5)),
      Alert.ILLEGAL_PARAMETER,
    ],
    [
      T12,
      role,
      "rubbish for a certificate",
      () => editing("Certificate", () => Uint8Array.of(0, 0, 4, 0, 0, 1, 48)),
      Alert.BAD_CERTIFICATE,
    ],
    [
      T13,
      role,
      "KeyUpdate ahead of Finished",
      () => at("Finished", (step, { send }) => [{ type: 24, body: zeros(1) }, step].map(send)),
      Alert.UNEXPECTED_MESSAGE,
    ],
  ]),
  [
    T12,
    "client",
    "a bad signature",
    () => editing("CertificateVerify", flipLast),
    Alert.DECRYPT_ERROR,
  ],
])("%s: a %s that sends %s is refused", (title, role, _, script, alert) => {
  const { victim, rogue } = confront(role, HANDSHAKES[title](), script());
  expect(victim.error, victim.error?.message).toMatchObject({ alert });
  expect(victim.error.code).not.toMatch(/FATAL_ALERT_MESSAGE/);
  expect([victim.text(), victim.info, rogue.connection.state]).toEqual(["", undefined, "failed"]);
});

test.each([
  [T13, "client", "ClientHello"],
  [T13, "server", "ServerHello"],
  [T13, "client", "Finished"],
  [T13, "server", "Finished"],
  [EARLY, "client", "EndOfEarlyData"],
  [T12, "client", "CertificateVerify"],
])(
  "%s: handshake data of a %s after its %s does not cross the change of keys",
  (title, role, name) => {
    const script = at(name, ({ type, body }, { send, transport }) => {
      const message = concat([type, 0, body.length >> 8, body.length], body);
      send({ record: 22, body: concat(message, [20, 0]) });
      transport.flush();
    });
    const { victim } = confront(role, HANDSHAKES[title](), script);
    expect(victim.error).toMatchObject({
      alert: Alert.UNEXPECTED_MESSAGE,
      message: expect.stringMatching(/across/),
    });
  },
);

test("a man in the middle who hides TLS 1.3 from the server is found out", () => {
  const options = { client: trusting(), server: identity() };
  const marked = editing("ServerHello", (body) =>
    concat(body.subarray(0, 26), toUtf8("DOWNGRD\x01"), body.subarray(34)),
  );
  const { victim } = confront(
    "server",
    { ...options, server: { ...identity(), versions: ["1.2"] } },
    marked,
  );
  expect(victim.error.message).toMatch(/downgrade/);

  const { rogue } = confront("client", options, clientHello({ remove: 43 }));
  expect(rogue.error.message).toMatch(/downgrade/);
});

test.each([T13, "TLS 1.2 resumed"])("%s: a tampered ticket leads to a full handshake", (title) => {
  const options = setup(title === T13 ? TLS13 : TLS12, { resume: true });
  const { open } = options.server.tickets;
  options.server.tickets = { ...options.server.tickets, open: (ticket) => open(flipLast(ticket)) };
  expect(confront("client", options).victim.info).toMatchObject({
    resumed: false,
    authorized: true,
  });
});

test("a bad RSA ciphertext, padding or version all end alike, at Finished", () => {
  const options = HANDSHAKES["TLS 1.2 RSA"]();
  options.server.clientAuth = "none";
  const { publicKey } = identity("rsa").key;
  const encrypted = (secret) => concat([1, 0], publicKey.encrypt(secret, { padding: "pkcs1" }));
  const outcomes = [
    flipLast,
    () => encrypted(zeros(48)),
    () => encrypted(concat([3, 3], zeros(45))),
    () => encrypted(concat([3, 3], zeros(46))),
    () => concat([1, 0], zeros(256).fill(255)),
    () => Uint8Array.of(0, 1, 1),
  ].map((edit) => {
    const { victim } = confront("client", options, editing("ClientKeyExchange", edit));
    return `${victim.error.alert} ${victim.error.message} ${victim.sent.length}`;
  });
  expect(new Set(outcomes).size).toBe(1);
  expect(outcomes[0]).toMatch(/^20 /);
});

describe.each([T12, T13])("%s, after the handshake", (title) => {
  const after = (act, role = "client") => {
    const meeting = confront(role, HANDSHAKES[title]());
    act(meeting.transport, meeting.rogue.connection);
    meeting.run();
    return meeting.victim;
  };

  test("endless empty records stop at the limit", () => {
    const empties = (count) => (transport) => {
      for (let i = 0; i < count; i++) transport.sendRecord(23, EMPTY);
    };
    expect(after(empties(32)).error).toBeUndefined();
    expect(after(empties(33)).error.message).toMatch(/over 32 records/);
  });

  test("an unprotected record is refused", () => {
    for (const [type, body] of [
      [21, [1, 0]],
      [23, [1]],
      [20, [1]],
    ]) {
      const victim = after((transport) => {
        transport.setWriteKeys(plaintext);
        transport.sendRecord(type, Uint8Array.from(body));
      });
      expect([victim.connection.state, victim.ended, victim.text()]).toEqual([
        "failed",
        undefined,
        "data",
      ]);
    }
  });

  test("a record over the limit is refused", () => {
    const victim = after((transport) =>
      Object.assign(transport, { maxOut: 20000 }).sendRecord(23, zeros(16385)),
    );
    expect(victim.error.alert).toBe(Alert.RECORD_OVERFLOW);
  });

  test.each(["client", "server"])("a stray message from the %s is refused", (role) => {
    expect(after((transport) => transport.sendMessage(20, EMPTY), role).error.alert).toBe(
      Alert.UNEXPECTED_MESSAGE,
    );
  });
});

test("endless key updates stop at the limit", () => {
  const { rogue, victim, run } = confront("client", HANDSHAKES[T13]());
  for (let i = 0; i < 33; i++) rogue.connection.updateKeys(true);
  run();
  expect(victim.error.message).toMatch(/over 32 records/);
});

test("input that piles up behind a slow callback stops at the limit", () => {
  const { victim } = confront("client", {
    client: { psk: PSK },
    server: { psk: () => new Promise(() => {}) },
  });
  for (let i = 0; i < 20; i++) victim.connection.receive(zeros(16384));
  expect(victim.error.message).toMatch(/over 262144 bytes/);
});

test("a renegotiation does not offer TLS 1.3, which would not be tied to the first handshake", () => {
  const client = { ...trusting(), renegotiation: true };
  const server = { ...identity(), versions: ["1.2"], renegotiation: true };
  const { victim, run } = confront(
    "server",
    { client, server },
    serverHello({ add: [[43, [3, 4]]] }, 1),
  );
  victim.connection.renegotiate();
  run();
  expect(victim.error).toMatchObject({ alert: Alert.UNSUPPORTED_EXTENSION });
});

test("a renegotiation that claims to be a first handshake is refused", () => {
  const options = {
    client: { psk: PSK, renegotiation: true },
    server: { psk: findPsk, versions: ["1.2"], renegotiation: true },
  };
  const { rogue, victim, run } = confront(
    "client",
    options,
    clientHello({ suites: [0xc0a8, 0x00ff] }, 1),
  );
  rogue.connection.renegotiate();
  run();
  expect(victim.error.message).toMatch(/first handshake/);
});

test("many requests for a key update get one answer", () => {
  const { rogue, victim, run } = confront("client", HANDSHAKES[T13]());
  for (let i = 0; i < 30; i++) rogue.connection.updateKeys(true);
  run();
  victim.say("x");
  expect(victim.sent.at(-1)).toHaveLength(22 + 5 + 22 + 1);
});
