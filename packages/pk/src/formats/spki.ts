// SubjectPublicKeyInfo (RFC 5280, 4.1.2.7).
import { DerReader, derBitString, derSequence, parsing, TAG_SEQUENCE } from "@tinsel/asn1";
import { MBEDTLS_PK_PARSE_EC_COMPRESSED, MBEDTLS_RSA_C } from "@tinsel/config";
import { copyBytes, EMPTY, fail, TinselError } from "@tinsel/core";
import { readPublicKey, writePublicKey } from "@tinsel/rsa";
import { badInput, lacking } from "../errors.ts";
import { importPublicKey, noSuchType } from "../keys.ts";
import { rsaPublicKey } from "../kinds/rsa.ts";
import type { PublicKey } from "../types.ts";
import { isSec1, readKind, writeKind } from "./algorithm.ts";

const WHAT = "The public key";

/** Reads PKCS#1's `RSAPublicKey`. */
export function readRsaPublicKey(der: Uint8Array): PublicKey {
  if (!MBEDTLS_RSA_C) return noSuchType("rsa");
  try {
    return parsing("MBEDTLS_ERR_PK_INVALID_PUBKEY", WHAT, () => rsaPublicKey(readPublicKey(der)));
  } catch (error) {
    const refused = error instanceof TinselError && error.code.includes("_RSA_");
    if (refused) fail("MBEDTLS_ERR_PK_INVALID_PUBKEY", error.message, error);
    throw error;
  }
}

/** Reads the `SubjectPublicKeyInfo` that comes next, as in a certificate, and checks the key. */
export function readPublicKeyInfo(der: DerReader): PublicKey {
  const fields = new DerReader(
    parsing("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT", WHAT, () => der.contents(TAG_SEQUENCE)),
  );
  const algorithm = parsing("MBEDTLS_ERR_PK_INVALID_ALG", WHAT, () => fields.algorithm());
  const kind = parsing("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT", WHAT, () => readKind(algorithm));
  const point = parsing("MBEDTLS_ERR_PK_INVALID_PUBKEY", WHAT, () => {
    const bytes = fields.bitStringBytes();
    fields.end();
    return bytes;
  });
  if (MBEDTLS_RSA_C && kind.type === "rsa") return readRsaPublicKey(point);
  if (!MBEDTLS_PK_PARSE_EC_COMPRESSED && isSec1(kind) && point[0] >> 1 === 1) {
    lacking("compressed points", "MBEDTLS_PK_PARSE_EC_COMPRESSED");
  }
  return importPublicKey({ ...kind, point });
}

/** What a `SubjectPublicKeyInfo` holds in its BIT STRING: a point, or PKCS#1's `RSAPublicKey`. */
export function exportPublicKey({ point, n, e = EMPTY }: PublicKey): Uint8Array {
  if (MBEDTLS_RSA_C && n) return writePublicKey({ n, e });
  return point
    ? copyBytes(point)
    : badInput("Expected a public key. A private key has it as `publicKey`.");
}

/** A `SubjectPublicKeyInfo`. */
export function writePublicKeyInfo(key: PublicKey): Uint8Array {
  return derSequence(writeKind(key), derBitString(exportPublicKey(key)));
}
