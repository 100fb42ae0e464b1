import { MBEDTLS_ECDSA_C, MBEDTLS_RSA_C } from "@tinsel/config";
import { checkBytes, fail } from "@tinsel/core";
import { exportPublicKey, type PrivateKey, type PublicKey, parsePrivateKey } from "@tinsel/pk";
import * as psa from "@tinsel/psa-core";
import { parseCertificate } from "@tinsel/x509";
import { chipByName } from "../chips.ts";
import type { EcdsaKeyBlocks, Esp32Hal } from "../hal.ts";
import type { SecureCert } from "../secure-cert/credentials.ts";
import { dsDriver } from "./ds.ts";
import { ecdsaDriver } from "./ecdsa.ts";
import { hmacDriver } from "./hmac.ts";
import { writeReference } from "./reference.ts";
import {
  invalid,
  KEY_LOCATION_ESP32_DS,
  KEY_LOCATION_ESP32_ECDSA,
  KEY_LOCATION_ESP32_HMAC,
} from "./shared.ts";

/** A key's id, which makes it persistent, and a policy in place of the default: to sign and verify. */
export type KeyOptions = Pick<
  psa.NewKeyAttributes,
  "id" | "usage" | "algorithm" | "enrollmentAlgorithm"
>;

/** The drivers of the peripherals that this chip has, for `psa.cryptoInit({ drivers })`. */
export function esp32PsaDrivers(hal: Esp32Hal): psa.PsaDriver[] {
  const chip = chipByName(hal?.chip);
  return [
    ...(chip.hmac ? [hmacDriver(hal)] : []),
    ...(MBEDTLS_RSA_C && chip.ds ? [dsDriver(hal, chip)] : []),
    ...(MBEDTLS_ECDSA_C && chip.ecdsa.length ? [ecdsaDriver(hal, chip)] : []),
  ];
}

function importAt(
  location: number,
  usual: psa.NewKeyAttributes,
  options: KeyOptions | undefined,
  reference: Uint8Array,
): psa.KeyId {
  const persistence = options?.id ? psa.KEY_PERSISTENCE_DEFAULT : psa.KEY_PERSISTENCE_VOLATILE;
  const lifetime = psa.KEY_LIFETIME_FROM_PERSISTENCE_AND_LOCATION(persistence, location);
  // Whoever names one algorithm does not mean to allow the default's second.
  const second = options?.algorithm === undefined ? {} : { enrollmentAlgorithm: 0 };
  const usage = psa.KEY_USAGE_SIGN_HASH | psa.KEY_USAGE_VERIFY_HASH;
  return psa.importKey({ usage, ...usual, ...second, ...options, lifetime }, reference);
}

/** A PSA key for HMAC-SHA-256 under an eFuse block of the purpose `HMAC_UP`. */
export function importHmacKey(key: { readonly keyBlock: number }, options?: KeyOptions): psa.KeyId {
  const usual = {
    type: psa.KEY_TYPE_HMAC,
    usage: psa.KEY_USAGE_SIGN_MESSAGE | psa.KEY_USAGE_VERIFY_MESSAGE,
    algorithm: psa.ALG_HMAC(psa.ALG_SHA_256),
  };
  const reference = writeReference({ keyBlock: key.keyBlock });
  return importAt(KEY_LOCATION_ESP32_HMAC, usual, options, reference);
}

/** A PSA key for PKCS#1 v1.5 and PSS signatures by the Digital Signature peripheral. */
export function importDsKey(
  key: { readonly keyBlock: number; readonly data: Uint8Array; readonly publicKey: PublicKey },
  options?: KeyOptions,
): psa.KeyId {
  if (key.publicKey?.type !== "rsa") invalid("A Digital Signature key needs its RSA `publicKey`.");
  const usual = {
    type: psa.KEY_TYPE_RSA_KEY_PAIR,
    algorithm: psa.ALG_RSA_PKCS1V15_SIGN(psa.ALG_ANY_HASH),
    enrollmentAlgorithm: psa.ALG_RSA_PSS(psa.ALG_ANY_HASH),
  };
  const reference = writeReference({
    keyBlock: key.keyBlock,
    data: checkBytes(key.data, "The data"),
    publicKey: exportPublicKey(key.publicKey),
  });
  return importAt(KEY_LOCATION_ESP32_DS, usual, options, reference);
}

/** A PSA key of the ECDSA peripheral. A chip that cannot tell the `publicKey` must be given it. */
export function importEcdsaKey(
  { keyBlock, highKeyBlock, publicKey }: EcdsaKeyBlocks & { readonly publicKey?: PublicKey },
  options?: KeyOptions,
): psa.KeyId {
  const usual = {
    type: psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1),
    algorithm: psa.ALG_ECDSA(psa.ALG_ANY_HASH),
  };
  const point = publicKey && exportPublicKey(publicKey);
  const reference = writeReference({ keyBlock, highKeyBlock, publicKey: point });
  return importAt(KEY_LOCATION_ESP32_ECDSA, usual, options, reference);
}

/**
 * The `key` for TLS, from what `readSecureCert` gave. One in hardware becomes a new volatile PSA key,
 * so call this once, after `psa.cryptoInit` with {@link esp32PsaDrivers}.
 */
export function secureCertKey({ key, deviceCertificate }: SecureCert): PrivateKey {
  const lacks = (what: string): never =>
    fail("TINSEL_ERR_SECURE_CERT", `The esp_secure_cert partition has no ${what}.`);
  if (!key) return lacks("private key");
  if (key.kind === "plain") return parsePrivateKey(key.data);
  const { publicKey } = parseCertificate(deviceCertificate ?? lacks("device certificate"));
  return psa.pkSetupOpaque(
    key.kind === "ds" ? importDsKey({ ...key, publicKey }) : importEcdsaKey({ ...key, publicKey }),
  );
}
