export { createCtrDrbg } from "./ctr-drbg.ts";
export type { Drbg, DrbgOptions, DrbgSettings } from "./drbg.ts";
export {
  createEntropy,
  type Entropy,
  type EntropyOptions,
  type EntropySource,
  type SeedStore,
} from "./entropy.ts";
export { createHmacDrbg } from "./hmac-drbg.ts";
export { selfTest } from "./self-test.ts";
