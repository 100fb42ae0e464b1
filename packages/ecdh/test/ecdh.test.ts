import { inspect } from "node:util";
import { fromHex, runSync, toHex } from "@tinsel/core";
import { generateKeyPair, generateKeyPairAsync, keyPairFrom } from "@tinsel/ecdh";
import { curve448, curve25519, secp256r1, writePoint } from "@tinsel/ecp";
import { expect, test } from "vitest";
import { onEveryEngine, thrownBy } from "../../../tools/workspace/src/testing.ts";

// RFC 7748, sections 6.1 and 6.2, and RFC 5903, section 8.1: two secrets, and what they share.
const VECTORS = [
  {
    curve: curve25519,
    a: "77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a",
    b: "5dab087e624a8a4b79e17f8b83800ee66f3bb1292618b6fd1c2f8b27ff88e0eb",
    shared: "4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742",
  },
  {
    curve: curve448,
    a: "9a8f4925d1519f5775cf46b04b5800d4ee9ee8bae8bc5565d498c28dd9c9baf574a9419744897391006382a6f127ab1d9ac2d8c0a598726b",
    b: "1c306a7ac2a0e2e0990b294470cba339e6453772b075811d8fad0d1d6927c120bb5ee8972b0d3e21374c9c921b09d1b0366f10b65173992d",
    shared:
      "07fff4181ac6cc95ec1c16a94a0f74d12da232ce40a77552281d282bb60c0b56fd2464c335543936521c24403085d59a449a5037514a879d",
  },
  {
    curve: secp256r1,
    a: "c88f01f510d9ac3f70a292daa2316de544e9aab8afe84049c62a9c57862d1433",
    b: "c6ef9c5d78ae012a011164acb397ce2088685d8f06bf9be0b283ab46476bee53",
    shared: "d6840f6b42f6edafd13116e0e12565202fef8e9ece7dce03812464d04b9442de",
  },
];

onEveryEngine((engine) => {
  test.for(VECTORS)("$curve.name reaches the RFC's secret", async ({ curve, a, b, shared }) => {
    const calls = [];
    const random = (length) => calls.push(length) && fromHex(a);
    const [alice, bob] = [generateKeyPair(curve, { random }), keyPairFrom(curve, fromHex(b))];
    expect([alice.engine, calls]).toEqual([engine, [curve.size]]);
    // Bob agrees before his public key is computed, and again after.
    expect(toHex(bob.agree(alice.publicKey))).toBe(shared);
    expect(toHex(alice.agree(bob.publicKey))).toBe(shared);
    expect(toHex(bob.agree(writePoint(curve, alice.publicKey, "compressed")))).toBe(shared);
    const slowly = await generateKeyPairAsync(curve, { random });
    expect(slowly.publicKey).toEqual(alice.publicKey);
    expect(toHex(await slowly.agreeAsync(bob.publicKey))).toBe(shared);
  });

  test.for(VECTORS)("$curve.name refuses a bad peer, and goes on", ({ curve, a, b, shared }) => {
    const [alice, { publicKey }] = [a, b].map((secret) => keyPairFrom(curve, fromHex(secret)));
    const zero = publicKey.map((byte, i) => (i === 0 && curve === secp256r1 ? byte : 0));
    expect(thrownBy(() => alice.agree(zero)).code).toBe("MBEDTLS_ERR_ECP_INVALID_KEY");
    expect(thrownBy(() => runSync(alice.agreeTask(zero, { maxOps: 500 }))).code).toBe(
      "MBEDTLS_ERR_ECP_INVALID_KEY",
    );
    expect(thrownBy(() => alice.agree(publicKey.subarray(1))).code).toBe(
      "MBEDTLS_ERR_ECP_BAD_INPUT_DATA",
    );
    expect(toHex(alice.agree(publicKey))).toBe(shared);
  });

  test("a shared x keeps its leading zeros", () => {
    // 379 times the generator is the first multiple whose x begins with a zero byte.
    const secret = keyPairFrom(secp256r1, Uint8Array.of(1, 123)).agree(secp256r1.generator);
    expect([secret.length, secret[0]]).toEqual([32, 0]);
  });

  test.for([curve25519, secp256r1])(
    "disposal on $name ends all use, even during a pause",
    (curve) => {
      const pair = generateKeyPair(curve);
      const task = pair.agreeTask(curve.generator, { maxOps: 100 });
      task.next();
      pair[Symbol.dispose]();
      pair[Symbol.dispose]();
      expect(thrownBy(() => runSync(task)).code).toBe("TINSEL_ERR_DISPOSED");
      expect(thrownBy(() => pair.agree(pair.publicKey)).code).toBe("TINSEL_ERR_DISPOSED");
    },
  );
});

test("a key pair copies its secret, and shows none", () => {
  const secret = Buffer.from(VECTORS[2].a, "hex");
  const pair = keyPairFrom(secp256r1, secret);
  expect(inspect(pair, { depth: 9, showHidden: true })).not.toMatch(/200,\s+143/);
  pair[Symbol.dispose]();
  expect(toHex(secret)).toBe(VECTORS[2].a);
});
