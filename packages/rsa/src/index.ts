export type { RsaParts } from "@tinsel/core";
export { readPrivateKey, readPublicKey, writePrivateKey, writePublicKey } from "./der.ts";
export {
  generateKey,
  generateKeyAsync,
  generateKeyTask,
  type RsaGenerateOptions,
} from "./generate.ts";
export { decryptOaep, encryptOaep, type OaepOptions } from "./oaep.ts";
export type { RsaDecryptOptions } from "./padding.ts";
export { checkParts, completeParts, type SomeRsaParts } from "./parts.ts";
export { decryptPkcs1, encryptPkcs1, signPkcs1, verifyPkcs1 } from "./pkcs1-v15.ts";
export {
  createPrivateKey,
  type RsaOperation,
  type RsaOptions,
  type RsaPrivateKey,
} from "./private-key.ts";
export { type PssOptions, signPss, verifyPss } from "./pss.ts";
export { createPublicKey, type RsaPublicKey } from "./public-key.ts";
export { selfTest } from "./self-test.ts";
