import { fail, toHex } from "@tinsel/core";
import { hmac } from "./hmac.ts";
import { hashes } from "./lookup.ts";

/** By each hash's id, how OpenSSL's HMAC of the test's message starts. */
const EXPECTED: Readonly<Record<number, string>> = {
  3: "4f92559663015c87",
  4: "1baab4904a2023eb",
  5: "b086777dc544fa55",
  8: "189be4e2791c6924",
  9: "fb73bfeb5aabd05a",
  10: "faac137188a73aec",
  11: "7afec900e68a8d90",
  16: "e7b8ed1b5f5275d7",
  17: "319cd87df0e78fe5",
  18: "fddbdbaadf4d870d",
  19: "6e56dcb8fb6e38bd",
};

/** Runs HMAC over every hash in the build, and throws if an answer is wrong. */
export function selfTest(): void {
  for (const hash of hashes()) {
    if (!toHex(hmac(hash, "key", "abc".repeat(50))).startsWith(EXPECTED[hash.id])) {
      fail("TINSEL_ERR_SELF_TEST", `${hash.hashName} failed its self-test.`);
    }
  }
}
