import { bigintToBytes } from "@tinsel/bignum";
import { concat, fromHex, runSync } from "@tinsel/core";
import * as ecp from "@tinsel/ecp";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import { describe, expect, test } from "vitest";
import { encode, noblePoints, pointFrom, scalar, weierstrassCurves } from "./reference.ts";

const INVALID = "MBEDTLS_ERR_ECP_INVALID_KEY";
const BAD_INPUT = "MBEDTLS_ERR_ECP_BAD_INPUT_DATA";
const codeOf = (action) => thrownBy(action).code;
const ONE = Uint8Array.of(1);

onEveryEngine(() => {
  test.for(weierstrassCurves)("$name refuses points that are no public keys", (curve) => {
    const { p, gx, gy } = curve.parameters;
    const point = (x, y) => concat([4], bigintToBytes(x, curve.size), bigintToBytes(y, curve.size));
    const small = pointFrom(curve, 0n);
    const refused = [
      [INVALID, Uint8Array.of(0)],
      [INVALID, point(0n, 0n)],
      [INVALID, point(gx, gy ^ 1n)],
      [INVALID, point(small.x + p, small.y)],
      [INVALID, point(gx, p)],
      [BAD_INPUT, new Uint8Array(0)],
      [BAD_INPUT, curve.generator.subarray(0, -1)],
      [BAD_INPUT, concat(curve.generator, [0])],
      [BAD_INPUT, concat([6 + Number(gy & 1n)], curve.generator.subarray(1))],
    ];
    if (curve.bits % 8) refused.push([INVALID, point(gx, gy + p)]);
    for (const [code, bytes] of refused) {
      expect(codeOf(() => ecp.checkPublicKey(curve, bytes))).toBe(code);
      expect(codeOf(() => ecp.multiply(curve, ONE, bytes))).toBe(code);
      expect(codeOf(() => ecp.multiplyAdd(curve, [ONE, curve.generator], [ONE, bytes]))).toBe(code);
    }
  });

  test.for([ecp.curve25519, ecp.curve448])("$name refuses points of low order", (curve) => {
    const { p } = curve.parameters;
    const points = [0n, 1n, p - 1n, p, p + 1n].map((u) => bigintToBytes(u, curve.size).reverse());
    if (curve === ecp.curve25519) {
      // The two of order 8, and the first again with the ignored bit set.
      points.push(
        fromHex("e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800"),
        fromHex("5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f1157"),
        fromHex("e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b880"),
      );
    }
    const secret = ecp.generateSecret(curve);
    for (const point of points) {
      expect(codeOf(() => ecp.checkPublicKey(curve, point))).toBe(INVALID);
      expect(codeOf(() => ecp.multiply(curve, secret, point))).toBe(INVALID);
    }
  });
});

describe.for(weierstrassCurves)("$name", (curve) => {
  const { p, n } = curve.parameters;

  test("compressed points are noble's", () => {
    const G = noblePoints(curve).BASE;
    for (const point of [G, G.negate(), pointFrom(curve, 0n)]) {
      const compressed = point.toBytes(true);
      expect(ecp.writePoint(curve, encode(point), "compressed")).toEqual(compressed);
      const read = () => ecp.checkPublicKey(curve, compressed);
      if (p % 4n === 3n) expect(read()).toEqual(encode(point));
      else expect(codeOf(read)).toBe("MBEDTLS_ERR_ECP_FEATURE_UNAVAILABLE");
    }
  });

  test.skipIf(p % 4n !== 3n)("a compressed x must be reduced and have a point", () => {
    let absent = 0n;
    while (pointFrom(curve, absent).x === absent) absent++;
    for (const x of [absent, pointFrom(curve, 0n).x + p]) {
      expect(
        codeOf(() => ecp.checkPublicKey(curve, concat([2], bigintToBytes(x, curve.size)))),
      ).toBe(INVALID);
    }
  });

  test("private keys run from 1 to n - 1, with any leading zeros", () => {
    expect(ecp.readSecret(curve, ONE)).toEqual(scalar(curve, 1n));
    expect(ecp.readSecret(curve, bigintToBytes(n - 1n, 80))).toEqual(scalar(curve, n - 1n));
    for (const wrong of [0n, n, n + 1n, (1n << 600n) + 1n]) {
      expect(codeOf(() => ecp.readSecret(curve, bigintToBytes(wrong)))).toBe(INVALID);
    }
    const G = curve.generator;
    expect(codeOf(() => ecp.multiplyAdd(curve, [scalar(curve, n), G], [ONE, G]))).toBe(INVALID);
  });
});

test("a pair is checked in either format", () => {
  const curve = ecp.secp256r1;
  const compressed = ecp.writePoint(curve, curve.generator, "compressed");
  expect(() => ecp.checkKeyPair(curve, ONE, compressed)).not.toThrow();
  compressed[0] ^= 1;
  expect(thrownBy(() => ecp.checkKeyPair(curve, ONE, compressed)).message).toMatch(
    /does not belong/,
  );
});

test("a stuck or short generator is an error, not a hang or a weak key", () => {
  const stuck = [0, 255].map((byte) => (length) => new Uint8Array(length).fill(byte));
  for (const random of [...stuck, () => ONE]) {
    expect(codeOf(() => ecp.generateSecret(ecp.secp256r1, { random }))).toBe(
      "MBEDTLS_ERR_ECP_RANDOM_FAILED",
    );
  }
  expect(codeOf(() => ecp.generateSecret(ecp.curve25519, { random: () => ONE }))).toBe(
    "MBEDTLS_ERR_ECP_RANDOM_FAILED",
  );
});

test("inputs may be Buffers, and are left as they were", () => {
  const [secret, point] = [Buffer.alloc(32, 255), Buffer.alloc(33, 255).subarray(1)];
  const expected = ecp.multiply(ecp.curve25519, new Uint8Array(secret), new Uint8Array(point));
  expect(ecp.multiply(ecp.curve25519, secret, point)).toEqual(expected);
  expect([...secret, ...point].every((byte) => byte === 255)).toBe(true);
  expect(codeOf(() => ecp.checkSecret(ecp.curve25519, secret))).toBe(INVALID);
});

test("the TLS encodings of RFC 8422 give what follows them", () => {
  const bytes = concat([3, 0, 29, 32], ecp.curve25519.generator, [7]);
  const [curve, rest] = ecp.readTlsGroup(bytes);
  expect(ecp.readTlsPoint(curve, rest)).toEqual([curve.generator, Uint8Array.of(7)]);
  expect(concat(ecp.writeTlsGroup(curve), ecp.writeTlsPoint(curve, curve.generator), [7])).toEqual(
    bytes,
  );
  for (let length = 0; length < bytes.length - 1; length++) {
    const read = () => ecp.readTlsPoint(...ecp.readTlsGroup(bytes.subarray(0, length)));
    expect(codeOf(read)).toBe(BAD_INPUT);
  }
});

describe.for([ecp.secp256r1, ecp.curve25519])("restartable multiplication on $name", (curve) => {
  const secrets = [1, 2].map((seed) => ecp.generateSecret(curve, { random: seededRandom(seed) }));

  test("two tasks take turns, and pause equally often whatever the secret", () => {
    const tasks = secrets.map((secret) =>
      ecp.multiplyTask(curve, secret, undefined, { maxOps: 100 }),
    );
    let steps = tasks.map((task) => task.next());
    let pauses = 0;
    for (; !steps[0].done; pauses++) steps = tasks.map((task) => task.next());
    expect(steps.map((step) => step.value)).toEqual(
      secrets.map((secret) => ecp.multiply(curve, secret)),
    );
    expect(pauses).toBeGreaterThan(24);
  });

  test("the async form lets the event loop run", async () => {
    let ran = false;
    setImmediate(() => {
      ran = true;
    });
    expect(await ecp.multiplyAsync(curve, secrets[0])).toEqual(ecp.multiply(curve, secrets[0]));
    expect(ran).toBe(true);
  });

  test.for([-1, Number.NaN, "9"])("maxOps of %s is refused", (maxOps) => {
    const task = ecp.multiplyTask(curve, secrets[0], undefined, { maxOps });
    expect(codeOf(() => runSync(task))).toBe("TINSEL_ERR_BAD_ARGUMENT");
  });
});
