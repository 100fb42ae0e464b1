import { fail } from "@tinsel/core";
import { Mpi } from "./mpi.ts";

/** Checks exponentiation and inversion against each other by Fermat's theorem. It throws on failure. */
export function selfTest(): void {
  const prime = new Mpi(1).shiftLeft(127).sub(1);
  const base = Mpi.parse("123456789abcdef0fedcba987654321", 16);
  if (base.modPow(prime.sub(2), prime).compare(base.modInverse(prime))) {
    fail("TINSEL_ERR_SELF_TEST", "The bignum self-test failed.");
  }
}
