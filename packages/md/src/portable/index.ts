// The portable block functions, for a driver that needs a fallback in a build with an `_ALT` option.
export { portableMd5 } from "./md5.ts";
export { portableRipemd160 } from "./ripemd160.ts";
export { portableSha1 } from "./sha1.ts";
export { portableSha256 } from "./sha256.ts";
export { portableSha512 } from "./sha512.ts";
