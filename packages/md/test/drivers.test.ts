import { createHash } from "node:crypto";
import { forceEngine, installDriver, removeDriver, toHex } from "@tinsel/core";
import { hashByName, sha1, sha256 } from "@tinsel/md";
import { portableSha256 } from "@tinsel/md/portable";
import { afterEach, expect, test } from "vitest";
import { thrownBy } from "../../../tools/workspace/src/testing.ts";
import { blockFunction } from "../../drivers/ffi/src/hash/blocks.ts";
import { evpHash } from "../../drivers/ffi/src/hash/evp.ts";
import { kernel as sha1Kernel } from "../src/generated/sha1.ts";
import { kernel as sha256Kernel } from "../src/generated/sha256.ts";
import { kernel as sha512Kernel } from "../src/generated/sha512.ts";

const ABC = createHash("sha256").update("abc").digest("hex");
const noLibcrypto = !process.env.CI && !evpHash("SHA256");

afterEach(() => removeDriver("chip"));

test("a driver's block function serves the hashes that it accepts", () => {
  installDriver({
    name: "chip",
    compression: (name) => (name === "SHA256" ? portableSha256() : undefined),
  });
  expect(sha256.create().engine).toBe("chip");
  expect(sha1.create().engine).not.toBe("chip");
  expect(toHex(sha256("abc"))).toBe(ABC);
});

test("a driver that fails midway does not spoil the next digest", () => {
  const compress = portableSha256();
  let calls = 0;
  const flaky = (...args) => {
    if (++calls === 2) throw new Error("The chip is busy.");
    compress(...args);
  };
  installDriver({ name: "chip", compression: () => flaky });
  expect(() => sha256(new Uint8Array(100))).toThrow("busy");
  expect(toHex(sha256("abc"))).toBe(ABC);
});

test.skipIf(noLibcrypto)("EVP can stand in where libcrypto lacks a block function", () => {
  installDriver({ name: "chip", hash: evpHash });
  expect(toHex(sha256.create().update("a").clone().update("bc").digest())).toBe(ABC);
  expect(evpHash("NO-SUCH-HASH")).toBeUndefined();
});

test.skipIf(noLibcrypto)("no pointer crosses to libcrypto with a length beyond its array", () => {
  const compress = blockFunction("SHA256");
  for (const [start, end] of [
    [0, 128],
    [-64, 64],
    [0, 63],
    [64, 0],
  ]) {
    const call = () => compress(new Int32Array(8), new Uint8Array(100), start, end);
    expect(thrownBy(call).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
  }
});

test.each([
  ["SHA1", sha1Kernel],
  ["SHA256", sha256Kernel],
  ["SHA512", sha512Kernel],
])("the %s kernel keeps nothing of a message", (name, kernel) => {
  forceEngine("wasm");
  const before = createHash("md5").update(kernel().heap).digest("hex");
  hashByName(name)(`a secret ${name}`.repeat(100));
  forceEngine(undefined);
  expect(createHash("md5").update(kernel().heap).digest("hex")).toBe(before);
});
