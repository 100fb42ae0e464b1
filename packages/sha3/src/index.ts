export type { Hash, HashContext, Message } from "@tinsel/core";
export { selfTest } from "./self-test.ts";
export { sha3_224, sha3_256, sha3_384, sha3_512 } from "./sha3.ts";
export { shake128, shake256, type Xof, type XofContext } from "./shake.ts";
