import { inspect } from "node:util";
import { fromHex, setPlatform, toHex } from "@tinsel/core";
import { sha1, sha256, sha512 } from "@tinsel/md";
import { createCtrDrbg, createHmacDrbg, selfTest } from "@tinsel/random";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { referenceCtrDrbg, referenceHmacDrbg } from "./reference.ts";

const input = fc.uint8Array({ maxLength: 80, size: "max" });
const steps = fc.array(
  fc.tuple(fc.constantFrom("generate", "generate", "reseed", "update"), input, fc.nat(300)),
  { maxLength: 8 },
);

onEveryEngine((engine) => {
  test.each([
    ["CTR_DRBG", createCtrDrbg, () => referenceCtrDrbg(), 48, 0],
    [
      "HMAC_DRBG on SHA-1",
      (options) => createHmacDrbg(sha1, options),
      () => referenceHmacDrbg("sha1", 20),
      16,
      8,
    ],
    [
      "HMAC_DRBG on SHA-512",
      (options) => createHmacDrbg(sha512, options),
      () => referenceHmacDrbg("sha512", 64),
      32,
      16,
    ],
  ])(
    "%s follows SP 800-90A through any sequence of calls",
    (_, create, createReference, fresh, nonce) => {
      const property = fc.property(
        input,
        fc.boolean(),
        steps,
        (personalization, predictionResistance, calls) => {
          const drbg = create({ entropy: seededRandom(1), personalization, predictionResistance });
          const entropy = seededRandom(1);
          const reference = createReference();
          reference.seed(Buffer.concat([entropy(fresh + nonce), personalization]));
          for (const [call, data, length] of [...calls, ["generate", new Uint8Array(0), 33]]) {
            const reseeds = call === "reseed" || (call === "generate" && predictionResistance);
            if (reseeds) reference.seed(Buffer.concat([entropy(fresh), data]));
            if (call === "update") reference.seed(data);
            if (call !== "generate") drbg[call](data);
            else
              expect(toHex(drbg.generate(length, data))).toBe(
                toHex(reference.generate(length, reseeds ? undefined : data)),
              );
          }
        },
      );
      fc.assert(property, { seed: 1, numRuns: 25 });
    },
  );

  test('a fixed seed gives RFC 6979\'s k for P-256, SHA-256 and "sample" (appendix A.2.5)', () => {
    const key = fromHex("c9afa9d845ba75166b5c215767b1d6934e50c3db36e89b127b8a622b120f6721");
    const drbg = createHmacDrbg(sha256, { seed: Buffer.concat([key, sha256("sample")]) });
    expect(toHex(drbg.generate(32))).toBe(
      "a6e3c57dd01abe90086538398355dd4c3b17aa873382b0f24d6129493d8aad60",
    );
    expect(drbg.engine).toBe(engine);
  });

  test("the self-test passes", () => expect(selfTest).not.toThrow());
});

describe.each([
  ["CTR_DRBG", createCtrDrbg],
  ["HMAC_DRBG", (options) => createHmacDrbg(sha256, options)],
])("%s", (kind, create) => {
  const FAILED = `MBEDTLS_ERR_${kind}_ENTROPY_SOURCE_FAILED`;

  test("random splits a long request, where generate refuses it", () => {
    const [whole, parts] = [1, 1].map((seed) => create({ entropy: seededRandom(seed) }));
    expect(toHex(whole.random(2100))).toBe(
      [1024, 1024, 52].map((n) => toHex(parts.generate(n))).join(""),
    );
    expect(thrownBy(() => whole.generate(1025)).code).toBe(`MBEDTLS_ERR_${kind}_REQUEST_TOO_BIG`);
    expect(thrownBy(() => whole.generate(1, new Uint8Array(257))).code).toBe(
      `MBEDTLS_ERR_${kind}_INPUT_TOO_BIG`,
    );
  });

  test("once a reseed is due, a broken source stops all output until it mends", () => {
    let broken = false;
    const drbg = create({
      reseedInterval: 2,
      entropy: (length) => new Uint8Array(broken ? length - 1 : length),
    });
    broken = true;
    drbg.random(2048);
    expect([1, 2].map(() => thrownBy(() => drbg.random(1)).code)).toEqual([FAILED, FAILED]);
    broken = false;
    expect(drbg.random(1)).toHaveLength(1);
  });

  test("it can be the platform's generator and still reseed", (context) => {
    const drbg = create({ reseedInterval: 1 });
    setPlatform({ random: drbg.random });
    context.onTestFinished(() => setPlatform({}));
    expect(toHex(drbg.random(16))).not.toBe(toHex(drbg.random(16)));
  });

  test("being its own source is an error, not endless recursion", () => {
    let source = seededRandom(1);
    const drbg = create({ entropy: (length) => source(length), predictionResistance: true });
    source = drbg.random;
    expect(thrownBy(() => drbg.random(1)).code).toBe(FAILED);
  });

  test.each([
    () => create({ entropyLength: 0 }),
    () => create({ seed: null }),
    () => create({ seed: new Uint8Array(0) }),
    () => create({ seed: new Uint8Array(48), entropy: seededRandom(1) }),
    () => create().random(-1),
    () => create().random(Number.NaN),
  ])("bad arguments are refused (%#)", (call) => {
    expect(thrownBy(call).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
  });

  test("it shows no state, and gives nothing after disposal", () => {
    const drbg = create();
    expect(inspect(drbg, { depth: 9 })).not.toMatch(/Array/);
    drbg[Symbol.dispose]();
    for (const call of [() => drbg.random(1), () => drbg.reseed(), () => drbg.update("x")]) {
      expect(thrownBy(call).code).toBe("TINSEL_ERR_DISPOSED");
    }
  });
});
