import { briefBytes, defaultRandom, fail, type Random, wipe } from "@tinsel/core";
import { bitLength, maskBelow } from "./limbs.ts";
import { shiftRight } from "./natural.ts";

/** The leftmost `bits` bits of one draw, as RFC 6979 takes them. */
export function randomBits(bits: number, random: Random = defaultRandom): Uint8Array {
  const length = (bits + 7) >> 3;
  const drawn = random(length);
  if (drawn?.length !== length) {
    fail(
      "MBEDTLS_ERR_MPI_BAD_INPUT_DATA",
      `\`random\` did not give the ${length} bytes asked for.`,
    );
  }
  const number = shiftRight(drawn, -bits & 7);
  wipe(drawn);
  return number;
}

/** Draws numbers of this many bits until the mask `fits` holds for one. */
export function drawUntil(
  bits: number,
  random: Random | undefined,
  fits: (number: Uint8Array) => number,
): Uint8Array {
  // A draw fits about half the time or more, unless the range is tiny.
  for (let tries = bits > 16 ? 128 : 1 << 16; tries > 0; tries--) {
    const number = randomBits(bits, random);
    if (fits(number)) return number;
  }
  return fail("MBEDTLS_ERR_MPI_NOT_ACCEPTABLE", "The random generator gives no number in range.");
}

/**
 * A uniformly random number from `least` (a byte) up to, not including, `limit`, as long as the limit
 * is without leading zeros.
 */
export function randomBelow(limit: Uint8Array, random?: Random, least = 1): Uint8Array {
  const floor = briefBytes(1).fill(least);
  if (floor[0] !== least || !maskBelow(floor, limit)) {
    fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "There is no number in this range.");
  }
  return drawUntil(bitLength(limit), random, (x) => maskBelow(x, limit) & ~maskBelow(x, floor));
}
