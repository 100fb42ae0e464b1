import { hkdfSync, pbkdf2Sync } from "node:crypto";
import { fromHex, toHex } from "@tinsel/core";
import { hkdf, hkdfExpand, hkdfExtract, pbkdf2, pkcs12Kdf, selfTest, tls12Prf } from "@tinsel/kdf";
import { hashByName, sha1, sha256, sha384 } from "@tinsel/md";
import { needProgram, onEveryEngine, run, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";

const anyHash = fc.constantFrom(sha1, sha256, sha384);
const bytes = fc.uint8Array({ minLength: 1, maxLength: 200, size: "max" });
const length = fc.integer({ min: 1, max: 300 });
const random = seededRandom(4);

function openssl(context, kdf, size, options) {
  const flags = Object.entries(options).flatMap(([name, value]) => ["-kdfopt", `${name}:${value}`]);
  return toHex(
    run(needProgram(context, "openssl"), ["kdf", "-binary", "-keylen", `${size}`, ...flags, kdf]),
  );
}

onEveryEngine(() => {
  test("HKDF gives RFC 5869's first test case", () => {
    const prk = hkdfExtract(
      sha256,
      fromHex("000102030405060708090a0b0c"),
      new Uint8Array(22).fill(0x0b),
    );
    expect(toHex(prk)).toBe("077709362c2e32df0ddc3f0dc47bba6390b6c73bb50f9c3122ec844ad7c2b3e5");
    expect(toHex(hkdfExpand(sha256, prk, fromHex("f0f1f2f3f4f5f6f7f8f9"), 42))).toBe(
      "3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf34007208d5b887185865",
    );
  });

  test("HKDF and PBKDF2 agree with node:crypto", () => {
    const property = fc.property(
      anyHash,
      bytes,
      bytes,
      bytes,
      length,
      (hash, secret, salt, info, size) => {
        const name = hash.hashName.toLowerCase();
        expect(toHex(hkdf(hash, secret, { salt, info, length: size }))).toBe(
          toHex(new Uint8Array(hkdfSync(name, secret, salt, info, size))),
        );
        const iterations = 1 + (size % 5);
        expect(toHex(pbkdf2(hash, secret, salt, iterations, size))).toBe(
          toHex(pbkdf2Sync(secret, salt, iterations, size, name)),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test.for([
    [sha256, 48],
    [sha384, 137],
  ])("the TLS 1.2 PRF agrees with OpenSSL (%#)", ([hash, size], context) => {
    const [secret, seed] = [random(size), random(64)];
    const options = {
      digest: hash.hashName,
      hexsecret: toHex(secret),
      seed: "key expansion",
      hexseed: toHex(seed),
    };
    expect(toHex(tls12Prf(hash, secret, "key expansion", seed, size))).toBe(
      openssl(context, "TLS1-PRF", size, options),
    );
  });

  test.for([
    [sha1, "key", 1],
    [sha256, "iv", 2],
    [sha384, "mac", 3],
  ])("the PKCS#12 KDF agrees with OpenSSL (%#)", ([hash, purpose, id], context) => {
    const salt = random(70);
    const options = {
      digest: hash.hashName,
      hexpass: "007000e44e160000",
      hexsalt: toHex(salt),
      iter: 7,
      id,
    };
    expect(toHex(pkcs12Kdf(hash, "pä世", salt, { purpose, iterations: 7, length: 150 }))).toBe(
      openssl(context, "PKCS12KDF", 150, options),
    );
  });

  test("the self-test passes", () => expect(selfTest).not.toThrow());
});

test("HKDF gives 255 blocks and no more", () => {
  const most = 255 * 32;
  expect(toHex(hkdf(sha256, "k", { length: most }))).toBe(
    toHex(new Uint8Array(hkdfSync("sha256", "k", "", "", most))),
  );
  expect(thrownBy(() => hkdf(sha256, "k", { length: most + 1 })).message).toMatch(/0 to 8160/);
});

test.each([
  [() => hkdfExpand(sha256, new Uint8Array(31), "", 16), /at least 32 bytes/],
  [() => hkdf(hashByName("none"), "k"), /Expected a hash/],
  [() => pbkdf2(sha256, "p", "s", 0, 16), /iteration count/],
  [() => pbkdf2(sha256, "p", "s", Number.NaN, 16), /iteration count/],
  [() => pbkdf2(sha256, "p", "s", 1, 2 ** 40), /length/],
  [() => pbkdf2(sha256, undefined, "s", 1, 16), /must be a Uint8Array/],
  [() => tls12Prf(sha256, random(4), "l", random(4), -1), /length/],
  [() => pkcs12Kdf(sha1, "p", random(4), { purpose: "tag", iterations: 1, length: 8 }), /purpose/],
])("bad arguments are named (%#)", (call, message) => {
  expect(thrownBy(call).message).toMatch(message);
});
