export { type HkdfOptions, hkdf, hkdfExpand, hkdfExtract } from "./hkdf.ts";
export { pbkdf2 } from "./pbkdf2.ts";
export { tls12Prf } from "./tls12-prf.ts";
