import { forceEngine } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { brainpoolP256r1, curve25519, curveEngine, secp256r1 } from "@tinsel/ecp";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../../../../tools/workspace/src/testing.ts";
import { curveDriver } from "../src/curve/index.ts";
import { lazySymbols } from "../src/library.ts";

const errors = lazySymbols({ ERR_peek_error: [[], "size"] });
const queued = () => Number(errors().ERR_peek_error());

describe.skipIf(!installFfi() && !process.env.CI)("curves in libcrypto", () => {
  const driver = curveDriver();
  const secret = new Uint8Array(32).fill(64);

  test("a curve for which it has only general code goes to the kernel, unless forced", (context) => {
    context.onTestFinished(() => forceEngine(undefined));
    expect([curve25519, brainpoolP256r1].map(curveEngine)).toEqual(["ffi", "wasm"]);
    forceEngine("ffi");
    expect(curveEngine(brainpoolP256r1)).toBe("ffi");
  });

  test("a curve that it lacks is declined", () => {
    for (const like of [secp256r1, curve25519]) {
      const unknown = { ...like, name: `no-${like.type}`, oid: "1.2.3.4" };
      expect([driver.curve(unknown), driver.ecdh(unknown, secret), queued()]).toEqual([
        undefined,
        undefined,
        0,
      ]);
    }
  });

  test("a refusal leaves the error queue empty", () => {
    const offCurve = new Uint8Array(65).fill(4);
    expect(thrownBy(() => driver.curve(secp256r1).multiply(secret, offCurve)).message).toMatch(
      /oct2point/,
    );
    expect(queued()).toBe(0);
    expect([driver.curve(curve25519).multiply(secret, new Uint8Array(32)), queued()]).toEqual([
      undefined,
      0,
    ]);
  });

  test("a short buffer does not cross", () => {
    const short = new Uint8Array(31);
    const calls = [secp256r1, curve25519].flatMap((curve) => [
      () => driver.curve(curve).multiply(short),
      () => driver.curve(curve).multiply(secret, short),
    ]);
    calls.push(
      () => driver.ed25519().signer(short),
      () => driver.ed25519().verify(secret, short, short),
    );
    for (const call of calls) expect(thrownBy(call).message).toMatch(/must hold/);
  });
});
