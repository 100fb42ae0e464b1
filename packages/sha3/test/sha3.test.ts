// SHA3-224 to SHA3-512 also go through @tinsel/md's tests, with every other hash.
import * as noble from "@noble/hashes/sha3.js";
import { forceEngine, toHex } from "@tinsel/core";
import { selfTest, sha3_256, shake128, shake256 } from "@tinsel/sha3";
import { needProgram, onEveryEngine, run, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { INPUT, INPUT_SIZE, kernel } from "../src/generated/keccak.ts";

const noise = seededRandom(3)(2000);

onEveryEngine(() => {
  describe.each([
    ["shake128", shake128, noble.shake128],
    ["shake256", shake256, noble.shake256],
  ])("%s", (name, shake, reference) => {
    test("agrees with noble however input and output are cut", () => {
      const lengths = fc.array(fc.oneof(fc.nat(400), fc.constantFrom(0, shake.blockSize)), {
        maxLength: 4,
      });
      const property = fc.property(lengths, lengths, (inputs, outputs) => {
        const parts = inputs.map((length, i) => noise.subarray(i, i + length));
        const total = outputs.reduce((sum, length) => sum + length, 0);
        const expected = toHex(reference(Buffer.concat(parts), { dkLen: total }));
        const context = shake.create();
        context.update("forgotten").squeeze(5);
        context.reset();
        for (const part of parts) context.update(part);
        const clone = context.clone();
        expect(outputs.map((length) => toHex(context.squeeze(length))).join("")).toBe(expected);
        expect(toHex(clone.squeeze(new Uint8Array(total + 1).subarray(1)))).toBe(expected);
        expect(toHex(shake(parts, total))).toBe(expected);
      });
      fc.assert(property, { seed: 1, numRuns: 60 });
    });

    test("agrees with the openssl command", (context) => {
      const output = run(
        needProgram(context, "openssl"),
        ["dgst", `-${name}`, "-xoflen", "777", "-binary"],
        noise,
      );
      expect(toHex(shake(noise, 777))).toBe(toHex(output));
    });
  });

  test("the self-test passes", () => expect(selfTest).not.toThrow());
});

test("SHAKE refuses a bad length, input after output, and use after disposal", () => {
  const context = shake128.create();
  context.squeeze(1);
  const calls = [-1, 1.5, 2 ** 31, undefined, "8"].map((length) => () => shake128("x", length));
  for (const call of [...calls, () => context.update("x"), () => context.clone()]) {
    expect(thrownBy(call).code).toBe("MBEDTLS_ERR_SHA3_BAD_INPUT_DATA");
  }
  context[Symbol.dispose]();
  expect(thrownBy(() => context.squeeze(1)).code).toBe("TINSEL_ERR_DISPOSED");
});

test("the kernel keeps nothing of a message", () => {
  forceEngine("wasm");
  sha3_256(noise);
  shake256("secret", 300);
  forceEngine(undefined);
  expect(
    kernel()
      .heap.subarray(0, INPUT + INPUT_SIZE)
      .some((byte) => byte),
  ).toBe(false);
});
