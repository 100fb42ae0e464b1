export {
  generateKey,
  generateKeyAsync,
  type LmsOptions,
  type LmsPrivateKey,
  type LmsSecret,
  openKey,
  openKeyAsync,
  otsKey,
  type StoredLmsKey,
} from "./sign.ts";
export { type LmsPublicKey, parseOtsPublicKey, parsePublicKey } from "./verify.ts";
