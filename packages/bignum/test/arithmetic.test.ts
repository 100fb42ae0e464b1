import * as bignum from "@tinsel/bignum";
import { onEveryEngine, seededRandom, thrownBy } from "@tinsel/workspace/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { kernel } from "../src/generated/montgomery.ts";
import { wasmPower } from "../src/power-wasm.ts";

const { bigintToBytes: bytes, bytesToBigint: big, Mpi } = bignum;
const runs = (numRuns) => ({ seed: 4, numRuns });

/** Numbers whose long runs of ones and zeros carry across every limb boundary. */
const natural = (bits) =>
  fc.oneof(
    fc.bigInt(0n, (1n << BigInt(bits)) - 1n),
    fc
      .tuple(fc.nat(bits), fc.nat(bits))
      .map(([a, b]) => ((1n << BigInt(a)) - 1n) ^ ((1n << BigInt(b)) - 1n)),
  );
const odd = (bits) => natural(bits).map((n) => (n < 2n ? 3n : n | 1n));
const gcd = (a, b) => (b ? gcd(b, a % b) : a);

function modPow(base, exponent, m) {
  let result = 1n;
  for (const bit of exponent.toString(2))
    result = (result * result * (bit === "1" ? base : 1n)) % m;
  return result;
}

test("modular arithmetic agrees with bigint", () => {
  const property = fc.property(odd(600), natural(1500), natural(600), (m, a, b) => {
    const ring = bignum.createModulus(bytes(m));
    const [x, y] = [a, b].map((value) => ring.fromBytes(bytes(value)));
    const result = (operation) => big(ring.toBytes(operation(ring.create(), x, y)));
    expect([ring.add, ring.sub, ring.mul].map(result)).toEqual([
      (a + b) % m,
      (((a - b) % m) + m) % m,
      (a * b) % m,
    ]);
    expect(ring.equal(x, y)).toBe((a - b) % m ? 0 : -1);
  });
  fc.assert(property, runs(300));
});

test("a prime modulus inverts, also in place", () => {
  const p = (1n << 255n) - 19n;
  const ring = bignum.createModulus(bytes(p));
  const x = ring.fromBytes(bytes(2n));
  expect(big(ring.toBytes(ring.invert(x, x)))).toBe((p + 1n) / 2n);
});

test("arithmetic on secret bytes agrees with bigint", () => {
  const property = fc.property(natural(300), odd(200), fc.nat(40), (a, n, shift) => {
    const [x, y] = [bytes(a, 40), bytes(n)];
    const even = n << BigInt(shift);
    expect(big(bignum.multiply(x, y, y))).toBe(a * n + n);
    expect(bignum.divide(x, bytes(even)).map(big)).toEqual([a / even, a % even]);
    expect(big(bignum.subtract(x, y))).toBe(BigInt.asUintN(320, a - n));
    expect(big(bignum.shiftRight(x, shift))).toBe(a >> BigInt(shift));
    expect(bignum.maskBelow(x, y)).toBe(a < n ? -1 : 0);
    expect(big(bignum.gcd(bytes(a % n), y))).toBe(gcd(a, n));
    expect(big(bignum.lcm(bytes(a + 1n), bytes(even)))).toBe(((a + 1n) * even) / gcd(a + 1n, even));
    const inverse = bignum.invert(bytes(a % n), y);
    expect(inverse && [(big(inverse) * a) % n, big(inverse) < n]).toEqual(
      gcd(a, n) === 1n ? [1n, true] : undefined,
    );
  });
  fc.assert(property, runs(200));
});

onEveryEngine((engine) => {
  function expectPowers(m, base, exponent) {
    const power = bignum.createPower(bytes(m));
    const expected = bytes(modPow(base, exponent, m), bytes(m).length);
    expect(power.engine).toBe(engine);
    expect(power.pow(bytes(base), bytes(exponent))).toEqual(expected);
    expect(power.powPublic(bytes(base), bytes(exponent))).toEqual(expected);
    power[Symbol.dispose]();
  }

  test("powers agree with bigint, also for bases that are not reduced", () => {
    const property = fc.property(odd(700), natural(700), natural(80), (m, base, exponent) =>
      expectPowers(m, BigInt.asUintN(8 * bytes(m).length, base), exponent),
    );
    fc.assert(property, runs(100));
    expectPowers(27n, 3n, 3n);
    expectPowers(27n, 0n, 0n);
  });

  // Either side of each size at which an engine narrows its limbs.
  test.each([360, 361, 1449, 1450, 1736, 1744, 5610, 5611, 7048, 7056, 8192])(
    "columns of all ones do not overflow at %i bits",
    (bits) => {
      const m = (1n << BigInt(bits)) - 1n;
      expectPowers(m, m - 1n, 3n);
      expectPowers(m - 2n, m / 3n, 7n);
    },
  );

  test("a power refuses what it cannot do", () => {
    const power = bignum.createPower(bytes(101n));
    expect(thrownBy(() => power.pow(bytes(256n), bytes(1n))).message).toMatch(/longer/);
    power[Symbol.dispose]();
    expect(thrownBy(() => power.pow(bytes(2n), bytes(1n))).code).toBe("TINSEL_ERR_DISPOSED");
    for (const m of [0n, 1n, 100n, (1n << 8192n) + 1n]) {
      expect(thrownBy(() => bignum.createPower(bytes(m))).code).toBe(
        "MBEDTLS_ERR_MPI_BAD_INPUT_DATA",
      );
    }
  });

  test("primes pass, and pseudoprimes without small factors do not", () => {
    const isPrime = (n) => bignum.isPrime(bytes(n), { random: seededRandom(1), rounds: 16 });
    expect([2n, 3n, 4093n, 65521n, 65537n, (1n << 127n) - 1n].filter((n) => !isPrime(n))).toEqual(
      [],
    );
    // The last is a strong pseudoprime to every prime base up to 31.
    expect(
      [0n, 1n, 4n, 561n, 4099n * 4099n, (1n << 128n) + 1n, 149491n * 747451n * 34233211n].filter(
        isPrime,
      ),
    ).toEqual([]);
  });

  test("a new prime has exactly the bits asked for", () => {
    const random = seededRandom(2);
    for (const bits of [3, 4, 5, 16, 17, 18, 65]) {
      for (const safe of [false, true]) {
        const p = big(bignum.generatePrime(bits, { safe, random }));
        expect(p.toString(2).length).toBe(bits);
        for (const n of safe ? [p, p >> 1n] : [p]) expect(modPow(6n, n, n)).toBe(6n % n);
      }
    }
  });

  test("the self-test passes", () => expect(bignum.selfTest).not.toThrow());
});

test("the kernel's memory keeps nothing of a secret", () => {
  const power = wasmPower(bytes((1n << 521n) - 1n));
  expect(big(power.pow(bytes(3n), bytes(5n)))).toBe(243n);
  expect(kernel().heap.findIndex(Boolean)).toBe(-1);
});

test("a broken generator ends in an error, not a hang", () => {
  const constant = (byte) => (length) => new Uint8Array(length).fill(byte);
  expect(thrownBy(() => bignum.generatePrime(256, { random: constant(255) })).message).toMatch(
    /no prime/,
  );
  expect(thrownBy(() => bignum.randomBelow(bytes(1n << 64n), constant(0))).message).toMatch(
    /no number/,
  );
  expect(
    thrownBy(() => bignum.randomBelow(bytes(1n << 64n), () => Uint8Array.of(9))).message,
  ).toMatch(/9 bytes/);
});

test("random integers fill their range and no more", () => {
  const random = seededRandom(3);
  const drawn = new Set(Array.from({ length: 200 }, () => Mpi.random(-2, 3, random).toString()));
  expect([...drawn].sort()).toEqual(["-1", "-2", "0", "1", "2"]);
});

test("signed integers agree with bigint", () => {
  const signed = fc.bigInt(-(1n << 200n), 1n << 200n);
  const property = fc.property(signed, odd(100), fc.integer({ min: 2, max: 16 }), (a, n, radix) => {
    const x = Mpi.parse(a.toString(radix).toUpperCase(), radix);
    const size = a < 0n ? -a : a;
    expect(x.toString(radix)).toBe(a.toString(radix));
    expect(Mpi.fromBytes(x.toBytes(30, "little"), "little").toBigInt()).toBe(size);
    expect(x.toBytes(30, "little").reverse()).toEqual(bytes(size, 30));
    expect(x.shiftRight(radix).toBigInt()).toBe(a / 2n ** BigInt(radix));
    expect(x.withBit(radix, 1).abs().toBigInt()).toBe(size | (1n << BigInt(radix)));
    expect(x.gcd(-n).toBigInt()).toBe(gcd(size, n));
    expect(x.modPow(5, n).toBigInt()).toBe(((a ** 5n % n) + n) % n);
    if (gcd(size, 2n * n) === 1n)
      expect(
        x
          .modInverse(2n * n)
          .mul(a)
          .mod(2n * n)
          .toBigInt(),
      ).toBe(1n);
  });
  fc.assert(property, runs(200));
});

test.each([
  ["INVALID_CHARACTER", () => Mpi.parse("12 3")],
  ["INVALID_CHARACTER", () => Mpi.parse("--1")],
  ["BAD_INPUT_DATA", () => Mpi.parse("1", 17)],
  ["BAD_INPUT_DATA", () => new Mpi(0.5)],
  ["BAD_INPUT_DATA", () => new Mpi(1).shiftLeft(2 ** 40)],
  ["ALLOC_FAILED", () => Mpi.parse("9".repeat(200_000))],
  ["DIVISION_BY_ZERO", () => new Mpi(1).mod(0)],
  ["NOT_ACCEPTABLE", () => new Mpi(6).modInverse(9)],
  ["BUFFER_TOO_SMALL", () => new Mpi(256).toBytes(1)],
])("bad input gives %s (%#)", (code, action) => {
  expect(thrownBy(action).code).toBe(`MBEDTLS_ERR_MPI_${code}`);
});

test("the async form finds the same prime, and lets other work run meanwhile", async () => {
  const options = () => ({ safe: true, random: seededRandom(1) });
  const prime = bignum.generatePrimeAsync(128, options());
  expect(await Promise.race([prime, new Promise((done) => setImmediate(done))])).toBeUndefined();
  expect(await prime).toEqual(bignum.generatePrime(128, options()));
});
