import { EMPTY } from "@tinsel/core";
import { describe, expect, test } from "vitest";
import { plaintext } from "../src/record/protection.ts";
import * as Alert from "../src/wire/alert-types.ts";
import { clientHello, serverHello, zeros } from "./support/edits.ts";
import { HANDSHAKES, T12, T13 } from "./support/handshakes.ts";
import { findPsk, identity, PSK, trusting } from "./support/pki.ts";
import { confront } from "./support/rogue.ts";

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
