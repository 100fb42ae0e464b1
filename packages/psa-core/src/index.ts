export type { AeadLengths } from "@tinsel/core";
export type { Async, Sync } from "./call.ts";
export type * from "./drivers/types.ts";
export * from "./encodings/index.ts";
export { injectEntropy } from "./generator.ts";
export { cryptoFree, cryptoInit, cryptoInitAsync, type InitOptions } from "./init.ts";
export * from "./interop/curves.ts";
export * from "./interop/pk.ts";
export {
  type PkAttributeOptions,
  type PkKey,
  pkCanDoExt,
  pkGetPsaAttributes,
} from "./interop/pk-attributes.ts";
export * from "./interop/signatures.ts";
export * from "./interop/tls.ts";
export {
  type KeyAttributes,
  type KeyId,
  keyIdGetId,
  keyIdGetOwner,
  keyIdMake,
  type NewKeyAttributes,
} from "./keys/attributes.ts";
export {
  type CustomKeyParameters,
  listKeys,
  openKey,
  openKeyAsync,
  registerSeKey,
  registerSeKeyAsync,
} from "./keys/management.ts";
export { closeKey, closeKeyAsync } from "./keys/removal.ts";
export { KEY_ID_VOLATILE_MAX, KEY_ID_VOLATILE_MIN } from "./keys/volatile-keys.ts";
export type { AeadCalls, AeadOperation } from "./operations/aead.ts";
export type { CipherCalls, CipherOperation } from "./operations/cipher.ts";
export type { KeyDerivationCalls, KeyDerivationOperation } from "./operations/derivation.ts";
export type { HashCalls, HashOperation } from "./operations/hash.ts";
export {
  type InterruptibleCalls,
  type InterruptibleOperation,
  interruptibleGetMaxOps,
  interruptibleSetMaxOps,
} from "./operations/interruptible.ts";
export type { MacCalls, MacOperation } from "./operations/mac.ts";
export type { Abortable, Operation } from "./operations/operation.ts";
export type { PakeCalls, PakeOperation } from "./operations/pake.ts";
export * from "./service/calls.ts";
export * from "./service/client.ts";
export type { Port } from "./service/protocol.ts";
export * from "./service/service.ts";
