export type { Hash, HashContext, Message } from "@tinsel/core";
export { createHmac, hmac } from "./hmac.ts";
export { md5, ripemd160, sha1 } from "./legacy.ts";
export { hashById, hashByName, hashes } from "./lookup.ts";
export { selfTest } from "./self-test.ts";
export { sha224, sha256 } from "./sha256.ts";
export { sha384, sha512 } from "./sha512.ts";
export { hashStream } from "./stream.ts";
