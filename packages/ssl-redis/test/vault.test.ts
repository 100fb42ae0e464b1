import { createHmac, hkdfSync } from "node:crypto";
import { chacha20poly1305 } from "@noble/ciphers/chacha.js";
import { fromHex, toHex, toUtf8 } from "@tinsel/core";
import { onEveryEngine, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Vault } from "../src/vault.ts";
import sample from "./samples/version-1.json" with { type: "json" };

const secret = fromHex(sample.secret);
const vaultAt = (time, key = secret) => new Vault(key, "tinsel:", () => time);

/** The README's layout, by other people's code. */
const derive = (purpose) =>
  Buffer.from(hkdfSync("sha256", secret, "", `tinsel fleet ${purpose}`, 32));
const mac = (purpose, data) => createHmac("sha256", derive(purpose)).update(data).digest();
const openElsewhere = (label, sealed) =>
  chacha20poly1305(
    mac("values", sealed.subarray(0, 23)),
    new Uint8Array(12),
    toUtf8(label),
  ).decrypt(sealed.subarray(23));

onEveryEngine(() => {
  test.for(sample.entries)("the sample's $kind opens, and is laid out as documented", (entry) => {
    const { kind, id, name, value, plain } = entry;
    const vault = vaultAt(sample.time);
    expect(toHex(vault.open(kind, id, fromHex(value)))).toBe(plain);
    for (const sealed of [fromHex(value), vault.seal(kind, id, fromHex(plain), 1000)]) {
      expect(toHex(openElsewhere(`${kind}:${id}`, sealed))).toBe(plain);
    }
    const digest = mac("names", `${kind}:${id}`);
    const places = kind === "session" ? 1_000_000 : undefined;
    const place = places ? digest.readUint32BE() % places : digest.toString("hex", 0, 16);
    expect(name).toBe(`tinsel:${derive("id").toString("hex", 0, 4)}:${kind}:${place}`);
    expect(vault.name(kind, id, places)).toBe(name);
  });
});

test("a value opens only whole, in time, in its own place and under its own secret", () => {
  const vault = vaultAt(5000);
  const property = fc.property(fc.uint8Array(), fc.nat(), fc.nat(7), (plain, at, bit) => {
    const sealed = vault.seal("session", "a", plain, 1000);
    expect(vaultAt(5999).open("session", "a", sealed)).toEqual(plain);
    const flipped = sealed.map((byte, i) => (i === at % sealed.length ? byte ^ (1 << bit) : byte));
    const opened = [
      vault.open("session", "a", flipped),
      vault.open("session", "a", sealed.subarray(0, at % sealed.length)),
      vault.open("session", "b", sealed),
      vault.open("dtls", "a", sealed),
      vaultAt(6000).open("session", "a", sealed),
      vaultAt(5000, new Uint8Array(32)).open("session", "a", sealed),
    ];
    expect(opened.filter(Boolean)).toEqual([]);
  });
  fc.assert(property, { numRuns: 60 });
});

test("a vault that is disposed of seals no more", () => {
  const vault = vaultAt(0);
  vault[Symbol.dispose]();
  expect(thrownBy(() => vault.seal("dtls", "", secret, 1)).code).toBe("TINSEL_ERR_CLOSED");
});
