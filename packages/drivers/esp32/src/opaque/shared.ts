// What the drivers of the three peripherals have in common.
import { fail, type Hash } from "@tinsel/core";
import { hashById } from "@tinsel/md";
import {
  type DriverKey,
  KEY_USAGE_EXPORT,
  type KeyAttributes,
  type PsaDriver,
} from "@tinsel/psa-core";
import { type Reference, readReference } from "./reference.ts";

// ESP-IDF 6 has 0x800001 to 0x800003, and stores other material under them.

/** The PSA location of keys of the ECDSA peripheral. */
export const KEY_LOCATION_ESP32_ECDSA = 0x80e501;
/** The PSA location of eFuse HMAC keys. */
export const KEY_LOCATION_ESP32_HMAC = 0x80e502;
/** The PSA location of keys of the Digital Signature peripheral. */
export const KEY_LOCATION_ESP32_DS = 0x80e503;

export const invalid = (message: string): never => fail("PSA_ERROR_INVALID_ARGUMENT", message);

const notExportable = (): never =>
  fail("PSA_ERROR_NOT_PERMITTED", "A key in an ESP32's hardware cannot be exported.");

/** The hash of a signature algorithm, whose low byte is its `MBEDTLS_MD_*` number. */
export const hashOf = (algorithm: number): Hash =>
  hashById(algorithm & 0xff) ?? fail("PSA_ERROR_NOT_SUPPORTED", "This build lacks that hash.");

/** Fails closed on a faulty signature, which can give a key away, and on the wrong public key. */
export const unverified = (): never =>
  fail(
    "PSA_ERROR_CORRUPTION_DETECTED",
    "The peripheral's signature does not fit the public key. Is the certificate this device's?",
  );

/** The entry points that manage references. `bitsOf` checks one, and gives its key's size. */
export function keeper(
  type: number,
  bitsOf: (reference: Reference) => number,
): Pick<PsaDriver, "importKey" | "exportKey" | "exportPublicKey"> {
  return {
    importKey(attributes: KeyAttributes, material: Uint8Array) {
      if (attributes.type !== type) invalid("This peripheral has no keys of that type.");
      if (attributes.usage & KEY_USAGE_EXPORT) notExportable();
      return { material, bits: bitsOf(readReference(material)) };
    },
    exportKey: notExportable,
    exportPublicKey: ({ material }: DriverKey) => readReference(material).publicKey,
  };
}
