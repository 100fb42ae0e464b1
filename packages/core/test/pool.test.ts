import { briefBytes, lastingBytes, lastingCopy, toHex } from "@tinsel/core";
import fc from "fast-check";
import { expect, test } from "vitest";

test.for([briefBytes, lastingBytes])("pooled arrays are zeros, and never overlap", (allocate) => {
  const property = fc.property(fc.array(fc.nat(1500), { maxLength: 60 }), (lengths) => {
    const arrays = lengths.map((length, i) => {
      const bytes = allocate(length);
      expect([bytes.length, bytes.some(Boolean)]).toEqual([length, false]);
      return bytes.fill(i + 1);
    });
    return arrays.every((bytes, i) => bytes.every((byte) => byte === i + 1));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a lasting copy outlives the wiping of its source", () => {
  const source = Buffer.of(1, 2, 3);
  const copy = lastingCopy(source);
  source.fill(0);
  expect([...copy]).toEqual([1, 2, 3]);
});

test.for([briefBytes, lastingBytes])("a bad length makes no later arrays overlap", (allocate) => {
  const mistakes = [
    () => allocate(-4),
    () => allocate(Number.NaN),
    () => allocate(undefined),
    () => allocate("8"),
    () => toHex(new ArrayBuffer(8)),
  ];
  for (const mistake of mistakes) {
    const before = allocate(4).fill(1);
    quietly(mistake);
    const after = [2, 3].map((value) => allocate(4).fill(value));
    expect([before, ...after].map(toHex)).toEqual(["01010101", "02020202", "03030303"]);
  }
});

/** Some of these mistakes throw and some do not. What counts is what they leave behind. */
function quietly(call) {
  try {
    return call();
  } catch (error) {
    return error;
  }
}
