import { describe, expect, test } from "vitest";
import { connected } from "./support/pair.ts";
import { findPsk, identity, PSK, trusting } from "./support/pki.ts";

describe("renegotiation", () => {
  const allowed = { versions: ["1.2"], renegotiation: true };

  test.each(["client", "server"])("may be begun by the %s, and holds data meanwhile", (side) => {
    const both = connected({ ...trusting(), ...allowed }, { ...identity(), ...allowed });
    const before = both.client.connection.exportKeyingMaterial("label", 16);
    both[side].connection.renegotiate();
    both.client.say(" during");
    expect(both.run().server.text()).toBe("ping during");
    expect([both.client.renegotiations, both.server.renegotiations]).toEqual([1, 1]);
    expect(both.echo().client.connection.exportKeyingMaterial("label", 16)).not.toEqual(before);
  });

  test.each(["client", "server"])("is declined unless asked for, when the %s begins it", (side) => {
    const on = (which) => (which === side ? allowed : { versions: ["1.2"] });
    const both = connected({ ...trusting(), ...on("client") }, { ...identity(), ...on("server") });
    both[side].connection.renegotiate();
    expect(both.echo().server.renegotiations).toBe(0);
  });

  test("must not change who the server is", () => {
    const identities = [identity(), identity("secp384r1")];
    const both = connected(
      { ...trusting(), ...allowed },
      { sni: () => identities.shift(), ...allowed },
    );
    both.client.connection.renegotiate();
    expect(both.run().client.error.message).toMatch(/changed its identity/);
  });

  test("stops at its limit", () => {
    const both = connected(
      { psk: PSK, ...allowed },
      { psk: findPsk, ...allowed, limits: { renegotiations: 2 } },
    );
    for (let i = 0; i < 4; i++) both.echo().client.connection.renegotiate();
    expect(both.echo().server.renegotiations).toBe(2);
  });
});
