export {
  type BundleLayout,
  type BundleRoot,
  type CertificateBundle,
  readBundle,
  writeBundle,
} from "./bundle/format.ts";
export { bundleTrustStore } from "./bundle/trust-store.ts";
export { type Chip, type ChipName, chipByName, chips, type ShaName } from "./chips.ts";
export { esp32Driver, esp32Entropy, installEsp32 } from "./drivers/install.ts";
export type { EcdsaKeyBlocks, Esp32Hal } from "./hal.ts";
export { type Flash, type MemoryFlash, memoryFlash } from "./nvs/flash.ts";
export { deriveNvsKeys, readNvsKeys, writeNvsKeys } from "./nvs/keys.ts";
export type { NvsProblem } from "./nvs/log.ts";
export { type Nvs, type NvsOptions, openNvs } from "./nvs/nvs.ts";
export { nvsStorage } from "./nvs/storage.ts";
export type { NvsValue } from "./nvs/values.ts";
export {
  esp32PsaDrivers,
  importDsKey,
  importEcdsaKey,
  importHmacKey,
  type KeyOptions,
  secureCertKey,
} from "./opaque/keys.ts";
export {
  KEY_LOCATION_ESP32_DS,
  KEY_LOCATION_ESP32_ECDSA,
  KEY_LOCATION_ESP32_HMAC,
} from "./opaque/shared.ts";
export {
  readSecureCert,
  type SecureCert,
  type SecureCertKey,
  writeSecureCert,
} from "./secure-cert/credentials.ts";
export { type DsOptions, encryptDsData } from "./secure-cert/ds.ts";
export {
  readTlvEntries,
  TLV,
  type TlvEntry,
  type TlvOptions,
  writeTlvEntries,
} from "./secure-cert/tlv.ts";
