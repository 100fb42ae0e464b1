// Everything that a service can be asked for, which is the bulk of the package's interface too.

export { generateRandom } from "../init.ts";
export {
  copyKey,
  copyKeyAsync,
  exportKey,
  exportKeyAsync,
  exportPublicKey,
  exportPublicKeyAsync,
  generateKey,
  generateKeyAsync,
  generateKeyCustom,
  generateKeyCustomAsync,
  getKeyAttributes,
  getKeyAttributesAsync,
  importKey,
  importKeyAsync,
} from "../keys/management.ts";
export { destroyKey, destroyKeyAsync, purgeKey, purgeKeyAsync } from "../keys/removal.ts";
export {
  aeadDecrypt,
  aeadDecryptAsync,
  aeadDecryptSetup,
  aeadDecryptSetupAsync,
  aeadEncrypt,
  aeadEncryptAsync,
  aeadEncryptSetup,
  aeadEncryptSetupAsync,
} from "../operations/aead.ts";
export {
  asymmetricDecrypt,
  asymmetricDecryptAsync,
  asymmetricEncrypt,
  asymmetricEncryptAsync,
  rawKeyAgreement,
  rawKeyAgreementAsync,
} from "../operations/asymmetric.ts";
export {
  cipherDecrypt,
  cipherDecryptAsync,
  cipherDecryptSetup,
  cipherDecryptSetupAsync,
  cipherEncrypt,
  cipherEncryptAsync,
  cipherEncryptSetup,
  cipherEncryptSetupAsync,
} from "../operations/cipher.ts";
export { keyDerivationSetup } from "../operations/derivation.ts";
export {
  hashCompare,
  hashCompareAsync,
  hashCompute,
  hashComputeAsync,
  hashSetup,
  hashSetupAsync,
} from "../operations/hash.ts";
export {
  signHashStart,
  signHashStartAsync,
  verifyHashStart,
  verifyHashStartAsync,
} from "../operations/interruptible.ts";
export {
  macCompute,
  macComputeAsync,
  macSignSetup,
  macSignSetupAsync,
  macVerify,
  macVerifyAsync,
  macVerifySetup,
  macVerifySetupAsync,
} from "../operations/mac.ts";
export { pakeSetup } from "../operations/pake.ts";
export {
  signHash,
  signHashAsync,
  signMessage,
  signMessageAsync,
  verifyHash,
  verifyHashAsync,
  verifyMessage,
  verifyMessageAsync,
} from "../operations/signature.ts";
