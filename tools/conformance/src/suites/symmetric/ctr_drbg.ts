import { createCtrDrbg, selfTest } from "@tinsel/random";
import type { Suite, TestFunction } from "../../suite.ts";
import { checkEntropyUsage, checkSeedFile, tape } from "./drbg-case.ts";

/** NIST's validation sequence: seed, then two requests, with a reseed at one place or another. */
const validate =
  (reseed: "never" | "first" | "between" | "always"): TestFunction =>
  (c) => {
    const entropy = c.bytes("entropy");
    const expected = c.bytes("result_string");
    using drbg = createCtrDrbg({
      entropy: tape(entropy),
      entropyLength: entropy.length / { never: 1, first: 2, between: 2, always: 3 }[reseed],
      nonceLength: 0,
      personalization: c.bytes("add_init"),
      predictionResistance: reseed === "always",
    });
    if (reseed === "first") drbg.reseed(c.bytes("add_reseed"));
    drbg.generate(expected.length, c.bytes("add1"));
    if (reseed === "between") drbg.reseed(c.bytes("add_reseed"));
    c.equal(drbg.generate(expected.length, c.bytes("add2")), expected);
  };

const INPUT_TOO_BIG = "MBEDTLS_ERR_CTR_DRBG_INPUT_TOO_BIG";

export const suite: Suite = {
  functions: {
    ctr_drbg_validate_no_reseed: validate("never"),
    ctr_drbg_validate_reseed_first: validate("first"),
    ctr_drbg_validate_reseed_between: validate("between"),
    ctr_drbg_validate_pr: validate("always"),
    ctr_drbg_entropy_usage(c) {
      const length = c.constant("MBEDTLS_CTR_DRBG_ENTROPY_LEN");
      const nonceLength = c.int(0) < 0 ? undefined : c.int(0);
      const nonce = nonceLength ?? (length < 48 ? (length + 1) >> 1 : 0);
      const drbg = checkEntropyUsage(
        c,
        (options) => createCtrDrbg({ ...options, nonceLength }),
        length + nonce,
        length,
      );
      c.status(INPUT_TOO_BIG, () => drbg.update(new Uint8Array(1024)));
    },
    ctr_drbg_entropy_strength(c) {
      let bits = 0;
      const entropy = (length: number): Uint8Array => {
        bits += 8 * length;
        return new Uint8Array(length);
      };
      const drbg = createCtrDrbg({ entropy });
      c.check(bits >= 1.5 * c.int(0), "Seeding draws one and a half times the strength");
      bits = 0;
      drbg.reseed();
      c.check(bits >= c.int(0), "Reseeding draws the strength");
    },
    ctr_drbg_special_behaviours(c) {
      const drbg = createCtrDrbg();
      const over = (limit: string): number => c.constant(`MBEDTLS_CTR_DRBG_MAX_${limit}`) + 1;
      c.status("MBEDTLS_ERR_CTR_DRBG_REQUEST_TOO_BIG", () => drbg.generate(over("REQUEST")));
      c.status(INPUT_TOO_BIG, () => drbg.generate(16, new Uint8Array(over("INPUT"))));
      c.status(INPUT_TOO_BIG, () => drbg.reseed(new Uint8Array(over("SEED_INPUT"))));
      drbg.entropyLength = 0x7fffffff;
      c.status(INPUT_TOO_BIG, () => drbg.reseed(new Uint8Array(over("SEED_INPUT") - 1)));
    },
    ctr_drbg_seed_file: (c) => checkSeedFile(c, createCtrDrbg()),
    ctr_drbg_selftest: selfTest,
  },
  skip: [
    {
      reason: "calls an inline helper of the C library's insides",
      functions: ["ctr_increment", "ctr_increment_rollover"],
    },
    { reason: "shares one context among C threads", functions: ["ctr_drbg_threads"] },
  ],
};
