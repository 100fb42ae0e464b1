import { defaultRandom, fail, type Random, wipe } from "@tinsel/core";
import { bitLength, maskBelow } from "./limbs.ts";
import { shiftRight } from "./natural.ts";

/**
 * A uniformly random number from `least` (a byte) up to, not including, `limit`, as long as the limit
 * is without leading zeros. It takes the leftmost bits of each draw, as RFC 6979 does.
 */
export function randomBelow(
  limit: Uint8Array,
  random: Random = defaultRandom,
  least = 1,
): Uint8Array {
  const bits = bitLength(limit);
  const floor = Uint8Array.of(least);
  if (floor[0] !== least || !maskBelow(floor, limit)) {
    fail("MBEDTLS_ERR_MPI_BAD_INPUT_DATA", "There is no number in this range.");
  }
  // A draw fits about half the time or more, unless the range is tiny.
  for (let tries = bits > 16 ? 128 : 1 << 16; tries > 0; tries--) {
    const drawn = random((bits + 7) >> 3);
    const number = shiftRight(drawn, -bits & 7);
    wipe(drawn);
    if (maskBelow(number, limit) & ~maskBelow(number, floor)) return number;
  }
  return fail("MBEDTLS_ERR_MPI_NOT_ACCEPTABLE", "The random generator gives no number in range.");
}
