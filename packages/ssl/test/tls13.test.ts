import { expect, test } from "vitest";
import { attempted, connected } from "./support/pair.ts";
import { findPsk, identity, PSK, trusting } from "./support/pki.ts";

test("a client retries with the share that the server asks for", () => {
  const lines = [];
  const both = connected(
    { ...trusting(), trace: (line) => lines.push(line) },
    { ...identity(), groups: ["secp521r1"] },
  );
  expect(both.client.info.group).toBe("secp521r1");
  expect(lines.slice(0, 4).map((line) => line.replace(/ \(.*/, ""))).toEqual([
    "> ClientHello",
    "< ServerHello",
    "> ClientHello",
    "< ServerHello",
  ]);
});

test.each(["psk", "psk_ephemeral"])("an external PSK works in the mode %s", (mode) => {
  const { server } = connected({ psk: PSK, pskModes: [mode] }, { psk: findPsk });
  expect(server.info).toMatchObject({
    version: "1.3",
    pskIdentity: PSK.identity,
    authorized: true,
  });
  expect(server.info.group).toBe(mode === "psk" ? undefined : "X25519MLKEM768");
});

test("a client that trusts only its PSK does not settle for a certificate", () => {
  const both = attempted({ psk: PSK, verify: false }, identity());
  expect([both.client.info, both.server.info]).toEqual([undefined, undefined]);
  expect(both.server.error.message).toMatch(/no PSK for/);
});

test("keys change on request, and by themselves before their limit", () => {
  const updates = [];
  const trace = (line) => line.includes("KeyUpdate") && updates.push(line[0]);
  const both = connected({ ...trusting(), trace, limits: { recordsPerKey: 4 } }, identity());
  both.client.connection.updateKeys(true);
  both.echo();
  expect(updates.splice(0)).toEqual([">", "<"]);
  for (let i = 0; i < 8; i++) both.echo();
  expect(updates).toEqual([">", ">"]);
});
