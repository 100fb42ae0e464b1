import { briefBytes, lastingBytes, lastingCopy } from "@tinsel/core";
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
