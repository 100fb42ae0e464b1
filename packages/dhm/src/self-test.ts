import { bigintToBytes, bytesToBigint } from "@tinsel/bignum";
import { fail } from "@tinsel/core";
import { keyPairFrom } from "./key-pair.ts";

/** Checks an agreement against `bigint`. It throws on failure. */
export function selfTest(): void {
  const p = (1n << 521n) - 1n;
  const pair = keyPairFrom({ p: bigintToBytes(p), g: Uint8Array.of(3) }, Uint8Array.of(0xa7));
  const shared = bytesToBigint(pair.agree(bigintToBytes(p / 7n)));
  pair[Symbol.dispose]();
  if (shared !== (p / 7n) ** 0xa7n % p) fail("TINSEL_ERR_SELF_TEST", "The DHM self-test failed.");
}
