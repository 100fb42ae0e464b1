import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { fromHex, toHex } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import {
  generateKeyAsync,
  type LmsPrivateKey,
  openKey,
  otsKey,
  parseOtsPublicKey,
  parsePublicKey,
} from "@tinsel/lms";
import { needShared, onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { beforeAll, describe, expect, test } from "vitest";

const random = seededRandom(5);
const [keyId, seed] = [random(16), random(32)];
const BAD_INPUT = "MBEDTLS_ERR_LMS_BAD_INPUT_DATA";

const hash = (...parts) => createHash("sha256").update(Buffer.concat(parts)).digest();
const number = (value, length) => fromHex(value.toString(16).padStart(2 * length, "0"));

/** RFC 8554's algorithm 3 and appendix A, as written. */
function referenceSignature(leaf, randomiser, message) {
  const start = Buffer.concat([keyId, number(leaf, 4)]);
  const digest = hash(start, number(0x8181, 2), randomiser, Buffer.from(message));
  const checksum = digest.reduce((sum, byte) => sum + 255 - byte, 0);
  const chains = [...digest, ...number(checksum, 2)].map((steps, i) => {
    let value = hash(start, number(i, 2), number(0xff, 1), seed);
    for (let j = 0; j < steps; j++) value = hash(start, number(i, 2), number(j, 1), value);
    return value;
  });
  return toHex(Buffer.concat([number(4, 4), randomiser, ...chains]));
}

onEveryEngine(() => {
  test("a one-time key signs as RFC 8554 says, and only once", () => {
    const key = otsKey({ keyId, seed, leaf: 0x01020304 });
    const signature = key.sign("firmware", { random: seededRandom(1) });
    expect(toHex(signature)).toBe(referenceSignature(0x01020304, seededRandom(1)(32), "firmware"));
    const { verify } = parseOtsPublicKey(key.publicKey.bytes);
    expect([verify("firmware", Buffer.from(signature)), verify("Firmware", signature)]).toEqual([
      true,
      false,
    ]);
    expect(key.remaining).toBe(0);
    expect(thrownBy(() => key.sign("again")).code).toBe(BAD_INPUT);
  });

  test("other implementations' signatures get the expected verdicts", (context) => {
    const text = readFileSync(
      needShared(context, "mbedtls-3.6/suites/public-key/test_suite_lms.data"),
      "utf8",
    );
    const cases = [...text.matchAll(/^lms_verify_test:"(\w*)":"(\w+)":"(\w+)":(\w+)/gm)];
    expect(cases.length).toBeGreaterThan(10);
    for (const [, message, signature, key, status] of cases) {
      expect(parsePublicKey(fromHex(key)).verify(fromHex(message), fromHex(signature))).toBe(
        status === "0",
      );
    }
  });
});

// Growing a tree takes a second or two, so these tests share one key, in order.
describe("a stored key", () => {
  const saved = [];
  let save = (next) => void saved.push(next);
  let key: LmsPrivateKey;
  beforeAll(() => {
    installFfi();
    key = openKey({ keyId, seed, nextLeaf: 1018, save: (next) => save(next) });
  });

  test("signs with the next leaf, and any change to the signature fails", () => {
    const signature = key.sign("firmware", { random: seededRandom(2) });
    expect(saved).toEqual([1019]);
    expect(toHex(signature.subarray(0, 1128))).toBe(
      `000003fa${referenceSignature(1018, seededRandom(2)(32), "firmware")}`,
    );
    const { verify } = parsePublicKey(key.publicKey.bytes);
    expect(verify("firmware", signature)).toBe(true);
    for (const at of [0, 2, 3, 7, 8, 40, 1127, 1131, 1132, 1451]) {
      expect(
        verify(
          "firmware",
          signature.map((byte, i) => (i === at ? byte ^ 4 : byte)),
        ),
      ).toBe(false);
    }
    expect(verify("firmware", Buffer.concat([signature, Buffer.of(0)]))).toBe(false);
    expect(inspect(key, { depth: 0 })).not.toMatch(/seed/);
  });

  test("a bad message or generator spends no leaf", () => {
    expect(thrownBy(() => key.sign(7)).code).toBe("TINSEL_ERR_BAD_ARGUMENT");
    expect(thrownBy(() => key.sign("m", { random: () => new Uint8Array(3) })).code).toBe(BAD_INPUT);
    expect(key.remaining).toBe(5);
  });

  test("gives no signature unless its state is saved, and never goes back to that leaf", () => {
    save = () => {
      throw new Error("The disk is full.");
    };
    expect(() => key.sign("m")).toThrow("The disk is full.");
    save = () => Promise.reject(new Error("Too late."));
    expect(thrownBy(() => key.sign("m")).message).toMatch(/returned a promise/);
    save = () => key.sign("inner");
    expect(thrownBy(() => key.sign("m")).message).toMatch(/must not sign/);
    expect(key.remaining).toBe(2);
  });

  test("stops after its last leaf", () => {
    save = (next) => void saved.push(next);
    const signatures = [key.sign("m"), key.sign("m")];
    expect(signatures.map((signature) => key.publicKey.verify("m", signature))).toEqual([
      true,
      true,
    ]);
    expect(saved).toEqual([1019, 1023, 1024]);
    expect(thrownBy(() => key.sign("m")).code).toBe("MBEDTLS_ERR_LMS_OUT_OF_PRIVATE_KEYS");
  });
});

test("generating a key leaves the event loop free, and the key ends with its disposal", async () => {
  installFfi();
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const key = await generateKeyAsync();
  clearInterval(timer);
  expect(ticks).toBeGreaterThan(10);
  expect([key.remaining, key.publicKey.verify("", key.sign("")), key.remaining]).toEqual([
    1024,
    true,
    1023,
  ]);
  key[Symbol.dispose]();
  expect(thrownBy(() => key.sign("m")).code).toBe("TINSEL_ERR_DISPOSED");
});

test.each([
  () => openKey({ keyId, seed, save() {} }),
  () => openKey({ keyId, seed, nextLeaf: 1025, save() {} }),
  () => openKey({ keyId, seed, nextLeaf: 0 }),
  () => otsKey({ keyId, seed: random(15), leaf: 0 }),
  () => otsKey({ keyId: random(15), seed, leaf: 0 }),
  () => parsePublicKey(new Uint8Array(55)),
  () => parsePublicKey(new Uint8Array(56)),
  () => parseOtsPublicKey(new Uint8Array(56)),
])("bad keys are refused at once (%#)", (call) => {
  expect(thrownBy(call).code).toBe(BAD_INPUT);
});
