export type { Drbg, DrbgOptions } from "./drbg.ts";
export { createHmacDrbg } from "./hmac-drbg.ts";
