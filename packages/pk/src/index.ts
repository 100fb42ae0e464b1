export { type ExternalSigner, externalKey } from "./external.ts";
export type { Password } from "./formats/encrypted.ts";
export { decodePemBlock } from "./formats/legacy-pem.ts";
export { exportPublicKey, readPublicKeyInfo } from "./formats/spki.ts";
export {
  type GenerateOptions,
  generateKey,
  generateKeyAsync,
  generateKeyTask,
} from "./generate.ts";
export { importPrivateKey, importPublicKey, samePublicKey } from "./keys.ts";
export * from "./parse.ts";
export type * from "./types.ts";
export * from "./write.ts";
