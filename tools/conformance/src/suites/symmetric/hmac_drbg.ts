import { concat } from "@tinsel/core";
import { createHmacDrbg, type Drbg, type DrbgOptions, selfTest } from "@tinsel/random";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { checkEntropyUsage, checkSeedFile, tape } from "./drbg-case.ts";
import { hashArgument } from "./hash-argument.ts";

const create = (c: Case, options?: DrbgOptions): Drbg =>
  createHmacDrbg(hashArgument(c, "md_alg"), options);

const seeded = (c: Case, predictionResistance = false): Drbg =>
  create(c, {
    entropy: tape(c.bytes("entropy")),
    personalization: c.bytes("custom"),
    predictionResistance,
  });

/** NIST's validation: the second of two requests gives the expected output. */
function checkSecond(c: Case, drbg: Drbg, first = "add1", second = "add2"): void {
  const expected = c.bytes("output");
  drbg.generate(expected.length, c.bytes(first));
  c.equal(drbg.generate(expected.length, c.bytes(second)), expected);
}

export const suite: Suite = {
  functions: {
    hmac_drbg_no_reseed(c) {
      checkSecond(c, create(c, { seed: concat(c.bytes("entropy"), c.bytes("custom")) }));
      checkSecond(c, seeded(c));
    },
    hmac_drbg_nopr(c) {
      const drbg = seeded(c);
      drbg.reseed(c.bytes("add1"));
      checkSecond(c, drbg, "add2", "add3");
    },
    hmac_drbg_pr: (c) => checkSecond(c, seeded(c, true)),
    hmac_drbg_entropy_usage(c) {
      const { size } = hashArgument(c, "md_alg");
      const strength = size <= 20 ? 16 : size <= 28 ? 24 : 32;
      checkEntropyUsage(c, (options) => create(c, options), 1.5 * strength, strength);
    },
    hmac_drbg_buf(c) {
      const seed = new Uint8Array(100);
      const eager = create(c, { seed, reseedInterval: 3, predictionResistance: true });
      const plain = create(c, { seed });
      for (let i = 0; i < 30; i++) c.equal(eager.generate(16), plain.generate(16));
    },
    hmac_drbg_seed_file: (c) => checkSeedFile(c, create(c)),
    hmac_drbg_selftest: selfTest,
  },
};
