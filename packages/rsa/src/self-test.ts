import { bigintToBytes } from "@tinsel/bignum";
import { equalBytes, fail } from "@tinsel/core";
import { createPrivateKey } from "./private-key.ts";

/** Completes a key of two Mersenne primes and checks both operations against `bigint`. It throws on failure. */
export function selfTest(): void {
  const [p, q, message] = [(1n << 521n) - 1n, (1n << 607n) - 1n, (1n << 1000n) / 7n];
  const key = createPrivateKey({ p: bigintToBytes(p), q: bigintToBytes(q), e: Uint8Array.of(19) });
  const [plain, sealed] = [message, message ** 19n % (p * q)].map((x) =>
    bigintToBytes(x, key.publicKey.size),
  );
  // The key is public, so fixed blinding will do, and the test needs no source of entropy.
  const opened = key.apply(sealed, { random: (length) => new Uint8Array(length).fill(0x5a) });
  const good = equalBytes(opened, plain) && equalBytes(key.publicKey.apply(plain), sealed);
  key[Symbol.dispose]();
  if (!good) fail("TINSEL_ERR_SELF_TEST", "The RSA self-test failed.");
}
