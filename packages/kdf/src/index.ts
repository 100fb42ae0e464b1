export { type HkdfOptions, hkdf, hkdfExpand, hkdfExtract } from "./hkdf.ts";
export { type PbeOptions, pbeDecrypt, pbeEncrypt } from "./pbe/pbe.ts";
export { type Pbes2Options, pbes2Algorithm } from "./pbe/pbes2.ts";
export { pbkdf2 } from "./pbkdf2.ts";
export { type Pkcs12Options, pkcs12Kdf } from "./pkcs12.ts";
export { selfTest } from "./self-test.ts";
export { tls12Prf } from "./tls12-prf.ts";
