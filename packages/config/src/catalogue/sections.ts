import { cLibraryOptions } from "./c-library.ts";
import { certificateOptions } from "./certificates.ts";
import { cipherOptions } from "./ciphers.ts";
import { driverOptions } from "./drivers.ts";
import { dtlsOptions } from "./dtls.ts";
import { hashOptions } from "./hashes.ts";
import { mechanismOptions } from "./mechanisms.ts";
import { platformOptions } from "./platform.ts";
import { psaOptions } from "./psa.ts";
import { publicKeyOptions } from "./public-key.ts";
import { tlsOptions } from "./tls.ts";
import type { Option, Options } from "./types.ts";

/** The release of Mbed TLS whose options these are. */
export const MBEDTLS_VERSION = "3.6.6";

/** The options under their headings. */
export const sections: Readonly<Record<string, Options>> = {
  "Engines and host": platformOptions,
  "Hashes and random generators": hashOptions,
  Ciphers: cipherOptions,
  "Public keys": publicKeyOptions,
  Certificates: certificateOptions,
  TLS: tlsOptions,
  DTLS: dtlsOptions,
  PSA: psaOptions,
  "PSA mechanisms": mechanismOptions,
  Drivers: driverOptions,
  "C library hooks": cLibraryOptions,
};

/** Every option by name. */
export const catalogue: ReadonlyMap<string, Option> = new Map(
  Object.values(sections).flatMap((options) => Object.entries(options)),
);
