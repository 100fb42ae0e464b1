import { type PemBlock, parsing, readDer } from "@tinsel/asn1";
import { MBEDTLS_PEM_PARSE_C } from "@tinsel/config";
import { TinselError, wipe } from "@tinsel/core";
import { invalidFormat } from "./errors.ts";
import { checkFile, findBlock, notAKey, structureOf } from "./formats/detect.ts";
import { decryptPkcs8, type Password, refusePassword } from "./formats/encrypted.ts";
import { findJwk, readPrivateJwk, readPublicJwk } from "./formats/jwk.ts";
import { decodePemBlock } from "./formats/legacy-pem.ts";
import { readPkcs8, readSec1 } from "./formats/private-der.ts";
import { readPublicKeyInfo, readRsaPublicKey } from "./formats/spki.ts";
import { importPrivateKey } from "./keys.ts";
import type { LocalPrivateKey, PublicKey } from "./types.ts";

/** How to open a private key. */
export interface ParseOptions {
  /** A key that is not encrypted ignores it. */
  readonly password?: Password;
  /** The most rounds of key derivation that a file may ask for. Default: 10,000,000. */
  readonly maxIterations?: number;
}

const hasCode = (error: unknown, part: string): boolean =>
  error instanceof TinselError && error.code.includes(part);

function decode(block: PemBlock, { password }: ParseOptions): Uint8Array {
  try {
    return MBEDTLS_PEM_PARSE_C ? decodePemBlock(block, password) : block.decode();
  } catch (error) {
    if (hasCode(error, "_PEM_PASSWORD_")) refusePassword(password);
    throw error;
  }
}

function readEncrypted(
  der: Uint8Array,
  { password, maxIterations }: ParseOptions,
  label: string,
): LocalPrivateKey {
  const pkcs8 = decryptPkcs8(der, password, maxIterations);
  try {
    if (pkcs8) return readPkcs8(pkcs8);
  } catch (error) {
    // One wrong password in 256 gives good padding.
    if (!hasCode(error, "_ASN1_")) throw error;
  } finally {
    wipe(pkcs8);
  }
  if (label || password?.length) return refusePassword(password);
  // For DER, Mbed TLS has this code, so the telling one is its cause.
  const message = "The key is encrypted, and needs a password.";
  return invalidFormat(message, new TinselError("MBEDTLS_ERR_PK_PASSWORD_REQUIRED", message));
}

/**
 * Reads the first private key of a file of at most 1 MiB, and finds its format: PKCS#8 (plain or
 * encrypted), PKCS#1 or SEC 1, in DER or PEM (also with OpenSSL's old encryption), or JWK.
 */
export function parsePrivateKey(
  file: string | Uint8Array,
  options: ParseOptions = {},
): LocalPrivateKey {
  checkFile(file);
  const jwk = MBEDTLS_PEM_PARSE_C && findJwk(file);
  if (MBEDTLS_PEM_PARSE_C && jwk) return readPrivateJwk(jwk);
  const block = findBlock(file, "private");
  const der = decode(block, options);
  try {
    return parsing("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT", "The private key", () => {
      const structure = structureOf(der);
      if (structure === "pkcs8") return readPkcs8(der);
      if (structure === "sec1") return readSec1(der);
      if (structure === "rsa") return importPrivateKey({ type: "rsa", secret: der });
      if (structure === "encrypted") return readEncrypted(der, options, block.label);
      return notAKey(structure.startsWith("a ") ? structure : "a public key", "private");
    });
  } finally {
    wipe(der);
  }
}

/**
 * Reads the first public key of a file of at most 1 MiB, and finds its format: `SubjectPublicKeyInfo`
 * or PKCS#1, in DER or PEM, or JWK.
 */
export function parsePublicKey(file: string | Uint8Array): PublicKey {
  checkFile(file);
  const jwk = MBEDTLS_PEM_PARSE_C && findJwk(file);
  if (MBEDTLS_PEM_PARSE_C && jwk) return readPublicJwk(jwk);
  const der = findBlock(file, "public").decode();
  return parsing("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT", "The public key", () => {
    const structure = structureOf(der);
    if (structure === "spki") return readDer(der, readPublicKeyInfo);
    if (structure === "rsa-public") return readRsaPublicKey(der);
    wipe(der);
    return notAKey(structure.startsWith("a ") ? structure : "a private key", "public");
  });
}
