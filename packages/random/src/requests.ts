import { fail, type Random } from "@tinsel/core";

/** Returns `count` if it is a whole number from `least` to 2^31 - 1. */
export function checkCount(count: number, least = 0): number {
  return count === (count | 0) && count >= least
    ? count
    : fail("TINSEL_ERR_BAD_ARGUMENT", `Expected a whole number from ${least}, not ${count}.`);
}

/** Serves any length from a function that gives at most `most` bytes at a time. */
export function inRequests(request: Random, most: number): Random {
  return (length) => {
    if (checkCount(length) <= most) return request(length);
    const output = new Uint8Array(length);
    for (let at = 0; at < length; at += most) {
      const part = request(Math.min(most, length - at));
      output.set(part, at);
      part.fill(0);
    }
    return output;
  };
}

/** Throws for a use after disposal. */
export const disposed = (): never => fail("TINSEL_ERR_DISPOSED", "This generator was disposed.");
