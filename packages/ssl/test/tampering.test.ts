import { concat, toUtf8 } from "@tinsel/core";
import { expect, test } from "vitest";
import * as Alert from "../src/wire/alert-types.ts";
import { clientHello, flipLast, zeros } from "./support/edits.ts";
import { EARLY, HANDSHAKES, setup, T12, T13, TLS12, TLS13 } from "./support/handshakes.ts";
import { identity, trusting } from "./support/pki.ts";
import { at, confront, editing } from "./support/rogue.ts";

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
