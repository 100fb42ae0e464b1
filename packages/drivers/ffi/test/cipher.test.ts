import { aes, camellia, ccm, chachaPoly, des, gcm, xts } from "@tinsel/cipher";
import { forceEngine } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { afterEach, describe, expect, test } from "vitest";
import { seededRandom, thrownBy } from "../../../../tools/workspace/src/testing.ts";
import { Context, fetchCipher } from "../src/cipher/evp.ts";
import { lazySymbols } from "../src/library.ts";

const errors = lazySymbols({ ERR_peek_error: [[], "size"] });
const queued = () => Number(errors().ERR_peek_error());
const random = seededRandom(5);

describe.skipIf(!installFfi() && !process.env.CI)("ciphers on libcrypto", () => {
  afterEach(() => forceEngine(undefined));

  test.each([
    ["GCM over Camellia", (key) => gcm(camellia, key).seal(key.subarray(20), key)],
    ["a long nonce", (key) => gcm(aes, key).seal(new Uint8Array(200), key)],
    ["XTS under equal keys", (key) => xts(aes, key.fill(3)).encrypt(key.subarray(16), key)],
    ["single DES", (key) => des.key(key.subarray(24)).encrypt(key)],
  ])("%s, which libcrypto lacks or refuses, works and leaves no error behind", (_, action) => {
    const key = random(32);
    forceEngine("ffi");
    const result = action(key);
    expect(queued()).toBe(0);
    forceEngine("portable");
    expect(result).toEqual(action(key));
  });

  test("a wrong tag leaves no error behind", () => {
    for (const aead of [gcm(aes, random(16)), ccm(aes, random(16)), chachaPoly(random(32))]) {
      expect(aead.engine).toBe("ffi");
      expect(thrownBy(() => aead.open(random(12), random(40))).code).toMatch(/AUTH_FAILED/);
      expect(queued()).toBe(0);
    }
  });

  test("a call that fails throws, and a bad size never reaches C", () => {
    const algorithm = fetchCipher("AES-128-XTS");
    expect(Context.open(algorithm, random(16), true)).toBeUndefined();
    const context = Context.open(algorithm, random(32), true);
    expect(thrownBy(() => context.begin(random(500), true)).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
    context.begin(random(16), true);
    expect(thrownBy(() => context.update(random(5))).code).toMatch(/HW_ACCEL_FAILED/);
    expect(queued()).toBe(0);
    context.dispose();
    expect(thrownBy(() => context.update(random(16))).code).toBe("TINSEL_ERR_DISPOSED");
  });
});
