import {
  type ByteOrder,
  bigintToBytes,
  bitLength,
  copyLimbsIf,
  gcd,
  generatePrime,
  invert,
  isPrime,
  Mpi,
  maskBelow,
  selfTest,
  shiftRight,
  swapLimbsIf,
  trim,
} from "@tinsel/bignum";
import { fail } from "@tinsel/core";
import type { Argument, Case } from "../../case.ts";
import type { Suite, TestFunction } from "../../suite.ts";
import { expects, mpi, number } from "./numbers.ts";

function same(c: Case, actual: Mpi | undefined, expected: Argument): void {
  if (actual) c.equal(actual.toBigInt(), mpi(c, expected).toBigInt());
}

/** The second argument: a number in hexadecimal, or a C integer. */
const operand = (c: Case): Mpi => (c.raw(1).startsWith('"') ? mpi(c, 1) : new Mpi(c.big(1)));

const binary =
  (work: (x: Mpi, y: Mpi) => Mpi): TestFunction =>
  (c) =>
    same(c, work(mpi(c, 0), operand(c)), 2);

const fallible =
  (work: (x: Mpi, y: Mpi) => Mpi): TestFunction =>
  (c) =>
    same(
      c,
      c.status(c.int(3), () => work(mpi(c, 0), operand(c))),
      2,
    );

const divide: TestFunction = (c) => {
  const result = c.status(c.int(4), () => mpi(c, 0).divRem(operand(c)));
  same(c, result?.[0], 2);
  same(c, result?.[1], 3);
};

const read =
  (order: ByteOrder): TestFunction =>
  (c) =>
    same(c, Mpi.fromBytes(c.bytes(0), order), 1);

const write =
  (order: ByteOrder): TestFunction =>
  (c) => {
    const bytes = c.status(c.int(3), () => mpi(c, 0).toBytes(c.int(2), order));
    if (bytes) c.equal(bytes, c.bytes(1));
  };

const power: TestFunction = (c) => {
  const expected = c.int(4) ? undefined : mpi(c, 3).mod(mpi(c, 2));
  const result = c.status(c.int(4), () => mpi(c, 0).modPow(mpi(c, 1), mpi(c, 2)));
  c.equal(result?.toBigInt(), expected?.toBigInt());
};

/** The constant-time functions are unsigned, so signed arguments go in with a common offset. */
function shifted(c: Case, ...positions: number[]): Uint8Array[] {
  const offset = new Mpi(1).shiftLeft(1023);
  return positions.map((position) => mpi(c, position).add(offset).toBytes(128));
}

function conditional(
  change: (mask: number, x: Int32Array, y: Int32Array) => void,
  done: number[],
  operands = [0, 1],
): TestFunction {
  return (c) => {
    const before = shifted(c, ...operands);
    for (const mask of [0, -1]) {
      const x = Int32Array.from(before[0]);
      const limbs = [x, operands[1] === operands[0] ? x : Int32Array.from(before[1])];
      change(mask, limbs[0], limbs[1]);
      for (const i of [0, 1]) c.equal(Uint8Array.from(limbs[i]), before[mask ? done[i] : i]);
    }
  };
}

/** Bytes cannot be negative, so the conversion is what refuses such an argument. */
function unsigned(c: Case, position: number): Uint8Array {
  return bigintToBytes(mpi(c, position).toBigInt());
}

/** The arguments are the positions of the expected status, divisor and inverse. */
function gcdAndInverse(status: number, divisor?: number, inverse?: number): TestFunction {
  return (c) => {
    const negative = [0, 1].some((position) => mpi(c, position).compare(0) < 0);
    c.status(negative && c.int(status) ? "MBEDTLS_ERR_MPI_NEGATIVE_VALUE" : c.int(status), () => {
      const [a, n] = [unsigned(c, 0), unsigned(c, 1)];
      if (inverse) {
        const found = invert(a, n);
        c.equal(!found, c.text(inverse) === "no_inverse", "That it has no inverse");
        same(c, found && Mpi.fromBytes(found), inverse);
      }
      if (divisor) same(c, Mpi.fromBytes(gcd(a, n)), divisor);
    });
  };
}

const ofBytes = (bytes: number): Mpi => new Mpi(1).withBit(8 * bytes - 1, 1);

export const suite: Suite = {
  functions: {
    mpi_null(c) {
      const zero = new Mpi(0);
      c.equal(zero.bit(42) + zero.trailingZeros + zero.bitLength + zero.toBytes().length, 0);
    },
    mpi_read_write_string(c) {
      const x = c.status(c.int("result_read"), () => Mpi.parse(c.text(1), c.int(0)));
      const text = x && c.status(c.int("result_write"), () => x.toString(c.int(2)));
      // Mbed TLS writes upper case, and hexadecimal in whole bytes.
      if (text)
        c.equal(
          text,
          c
            .text(3)
            .toLowerCase()
            .replace(/^(-?)0+/, "$1") || "0",
        );
    },
    mpi_read_binary: read("big"),
    mpi_read_binary_le: read("little"),
    mpi_write_binary: write("big"),
    mpi_write_binary_le: write("little"),
    mpi_get_bit: (c) => c.equal(mpi(c, 0).bit(c.int(1)), c.int(2)),
    mpi_set_bit: (c) =>
      same(
        c,
        c.status(c.int(4), () => mpi(c, 0).withBit(c.int(1), c.int(2))),
        3,
      ),
    mpi_lsb: (c) => c.equal(mpi(c, 0).trailingZeros, c.int(1)),
    mpi_bitlen: (c) => c.equal(mpi(c, 0).bitLength, c.int(1)),
    mpi_cmp_int: (c) => c.equal(new Mpi(c.int(0)).compare(c.int(1)), c.int(2)),
    mpi_cmp_mpi: (c) => c.equal(mpi(c, 0).compare(mpi(c, 1)), c.int(2)),
    mpi_cmp_abs: (c) => c.equal(mpi(c, 0).abs().compare(mpi(c, 1).abs()), c.int(2)),
    mpi_lt_mpi_ct(c) {
      const [x, y] = shifted(c, 1, 3);
      c.equal(maskBelow(x, y) & 1, c.int(4));
    },
    mpi_copy: conditional((mask, source, target) => copyLimbsIf(mask, target, source), [0, 0]),
    mpi_copy_self: conditional(copyLimbsIf, [0, 0], [0, 0]),
    mpi_swap: conditional(swapLimbsIf, [1, 0]),
    mpi_swap_self: conditional(swapLimbsIf, [0, 0], [0, 0]),
    mpi_add_mpi: binary((x, y) => x.add(y)),
    mpi_add_int: binary((x, y) => x.add(y)),
    mpi_add_abs: binary((x, y) => x.abs().add(y.abs())),
    mpi_add_mpi_inplace: (c) => same(c, mpi(c, 0).add(mpi(c, 0)), 1),
    mpi_sub_mpi: binary((x, y) => x.sub(y)),
    mpi_sub_int: binary((x, y) => x.sub(y)),
    mpi_sub_abs: fallible((x, y) => Mpi.fromBytes(bigintToBytes(x.abs().sub(y.abs()).toBigInt()))),
    mpi_mul_mpi: binary((x, y) => x.mul(y)),
    mpi_mul_int: binary((x, y) => x.mul(y)),
    mpi_div_mpi: divide,
    mpi_div_int: divide,
    mpi_mod_mpi: fallible((x, y) => x.mod(y)),
    mpi_mod_int(c) {
      const rest = c.status(c.int(3), () => mpi(c, 0).mod(c.big(1)));
      if (rest) c.equal(rest.toBigInt(), c.big(2));
    },
    mpi_shift_l: (c) => same(c, mpi(c, 0).shiftLeft(c.int(1)), 2),
    mpi_shift_r: (c) => same(c, mpi(c, 0).shiftRight(c.int(1)), 2),
    mpi_gcd: binary((x, y) => x.gcd(y)),
    mpi_inv_mod: fallible((x, y) => x.modInverse(y)),
    mpi_exp_mod: power,
    mpi_exp_mod_min_RR: power,
    mpi_exp_mod_size: (c) =>
      c.status(c.int(4), () => ofBytes(c.int(0)).modPow(ofBytes(c.int(1)), ofBytes(c.int(2)))),
    mpi_gcd_modinv_odd_both: gcdAndInverse(4, 2, 3),
    mpi_gcd_modinv_odd_only_gcd: gcdAndInverse(3, 2),
    mpi_gcd_modinv_odd_only_modinv: gcdAndInverse(3, undefined, 2),
    mpi_is_prime: (c) => c.equal(isPrime(number(c, 0), { rounds: 40 }), c.int(1) === 0),
    mpi_is_prime_det(c) {
      const n = trim(c.bytes(0));
      const [witnesses, size, rounds] = [c.bytes(1), c.int(2), c.int(3)];
      const test = (count: number): boolean => {
        let next = 0;
        // A base is the leftmost bits of what is drawn.
        const random = (length: number): Uint8Array =>
          Mpi.fromBytes(witnesses.subarray(size * next, size * ++next))
            .shiftLeft(-bitLength(n) & 7)
            .toBytes(length);
        return isPrime(n, { rounds: count, random });
      };
      c.check(test(rounds - 1) && !test(rounds), "Just the last witness exposes the number");
    },
    mpi_gen_prime(c) {
      const safe = !!(c.int(1) & c.constant("MBEDTLS_MPI_GEN_PRIME_FLAG_DH"));
      const prime = c.status(c.int(2), () => generatePrime(c.int(0), { safe }));
      if (!prime) return;
      c.equal(bitLength(prime), c.int(0));
      c.check(isPrime(prime) && (!safe || isPrime(shiftRight(prime, 1))), "It is prime");
    },
    mpi_fill_random(c) {
      let left = c.int("rng_bytes");
      const random = (length: number): Uint8Array =>
        length > left
          ? fail("MBEDTLS_ERR_ENTROPY_SOURCE_FAILED", "The source has run dry.")
          : Uint8Array.from({ length }, () => left--);
      const wanted = c.int("wanted_bytes");
      const x = c.status(c.int("expected_ret"), () =>
        Mpi.random(0, new Mpi(1).shiftLeft(8 * wanted), random),
      );
      if (!x) return;
      c.equal(left, c.int("rng_bytes") - wanted, "What is left");
      c.equal(
        x.toBytes(wanted),
        Uint8Array.from({ length: wanted }, (_, i) => left + wanted - i),
      );
    },
    mpi_selftest: selfTest,
  },
  skip: [
    {
      reason: "is about limbs and their allocation",
      functions: ["mpi_shrink", "most_negative_mpi_sint"],
    },
    {
      reason: "compares numbers of different limb counts",
      functions: ["mpi_lt_mpi_ct"],
      when: (c) => c.int(5) !== 0,
    },
    { reason: "passes a null pointer", functions: ["mpi_zero_length_buffer_is_null"] },
    {
      reason: "is about the size of an output buffer",
      functions: ["mpi_read_write_string"],
      when: (c) => expects(c, "result_write", "MBEDTLS_ERR_MPI_BUFFER_TOO_SMALL"),
    },
    {
      reason: "is about a C stream and its line buffer",
      functions: ["mpi_write_file", "mpi_read_file"],
    },
    {
      reason: "relies on a negative int turning unsigned",
      functions: ["mpi_mul_int"],
      when: (c) => c.text(3) === "!=",
    },
  ],
};
