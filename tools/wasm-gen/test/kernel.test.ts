import { lazyKernel } from "@tinsel/core";
import { expect, test } from "vitest";
import { assemble } from "../src/assemble.ts";
import { pack } from "../src/embed.ts";
import { i32, i32x4, KernelModule, v128 } from "../src/index.ts";

// Each value at each place in a group of three, which takes every character of base64.
const EVERY_BYTE = new Uint8Array(768).map((_, i) => i);

function summing(padding) {
  const module = new KernelModule();
  const words = module.data(Uint32Array.of(1, 2, 3, 4));
  module.data(EVERY_BYTE);
  module.data(new Uint8Array(padding).fill(0xff));
  const double = module.func("double", { params: { at: "i32" } }, (f, at) => {
    f.emit(v128.store(at, i32x4.shl(v128.load(at), 1)));
  });
  module.func("sum", { params: { count: "i32" }, result: "i32", exported: true }, (f, count) => {
    const total = f.local("i32", 0);
    f.emit(double(words));
    f.for(0, i32.shl(count, 2), 4, (i) => f.set(total, i32.add(total, i32.load(i, words))));
    f.emit(total);
  });
  return module;
}

function hideFromBase64({ onTestFinished }) {
  const original = Uint8Array.fromBase64;
  Uint8Array.fromBase64 = undefined;
  onTestFinished(() => {
    Uint8Array.fromBase64 = original;
  });
}

test.for([1, 2, 3].flatMap((padding) => ["the host", "core"].map((by) => [padding, by])))(
  "a kernel survives packing at each length modulo three (%i), decoded by %s",
  ([padding, by], context) => {
    if (by === "core") hideFromBase64(context);
    const kernel = lazyKernel(pack(assemble(summing(padding))))();
    expect(kernel.sum(3)).toBe(12);
    expect(kernel.heap.subarray(16, 16 + 768)).toEqual(EVERY_BYTE);
    expect(kernel.heap[16 + 768 + padding - 1]).toBe(0xff);
  },
);

test("a kernel that the host refuses is absent, not an error", () => {
  expect(lazyKernel(pack(Uint8Array.of(1, 2, 3)))()).toBeUndefined();
});
