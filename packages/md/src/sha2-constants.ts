// FIPS 180-4, sections 4.2.2 and 4.2.3. The kernel generator reads this too, before any build.

/** The first `count` primes. */
function primes(count: number): number[] {
  const found: number[] = [];
  for (let n = 2; found.length < count; n++) if (found.every((prime) => n % prime)) found.push(n);
  return found;
}

/** The first 32 bits of the fractions of the primes' cube roots. A double has 18 bits to spare. */
export const sha256Constants = (): Int32Array =>
  Int32Array.from(primes(64), (prime) => Math.cbrt(prime) * 2 ** 32);

/** The first 64 bits of the fractions of the primes' cube roots. */
export const sha512Constants = (): bigint[] =>
  primes(80).map((prime) => {
    const cube = BigInt(prime) << 192n;
    // Newton's method falls from above to the floor of the root.
    let root = BigInt(Math.ceil(Math.cbrt(prime) * 2 ** 32) + 1) << 32n;
    while (root ** 3n > cube) root = (2n * root + cube / (root * root)) / 3n;
    return BigInt.asUintN(64, root);
  });
