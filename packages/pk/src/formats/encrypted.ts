// PKCS#8's EncryptedPrivateKeyInfo (RFC 5958, section 3).
import { derOctetString, derSequence, readDer } from "@tinsel/asn1";
import { MBEDTLS_PKCS5_C, MBEDTLS_PKCS12_C } from "@tinsel/config";
import { fail, type Random, TinselError } from "@tinsel/core";
import { pbeDecrypt, pbeEncrypt, pbes2Algorithm } from "@tinsel/kdf";
import { lacking } from "../errors.ts";

/** Text counts as its UTF-8. */
export type Password = string | Uint8Array;

/** Refuses an encrypted key. An empty password that does not fit counts as none. */
export function refusePassword(password: Password | undefined): never {
  return password?.length
    ? fail("MBEDTLS_ERR_PK_PASSWORD_MISMATCH", "The password for the key is wrong.")
    : fail("MBEDTLS_ERR_PK_PASSWORD_REQUIRED", "The key is encrypted, and needs a password.");
}

/** The PKCS#8 inside, or `undefined` if the password is missing or plainly wrong. */
export function decryptPkcs8(
  bytes: Uint8Array,
  password: Password | undefined,
  maxIterations?: number,
): Uint8Array | undefined {
  if (!MBEDTLS_PKCS5_C && !MBEDTLS_PKCS12_C) return lacking("encrypted keys", "MBEDTLS_PKCS5_C");
  const [algorithm, data] = readDer(bytes, (der) =>
    der.sequence(() => [der.algorithm(), der.octetString()] as const),
  );
  try {
    return password === undefined
      ? undefined
      : pbeDecrypt(algorithm, password, data, { maxIterations });
  } catch (error) {
    if (error instanceof TinselError && error.code.endsWith("PASSWORD_MISMATCH")) return undefined;
    throw error;
  }
}

/** Encrypts PKCS#8 with PBES2: PBKDF2 and AES-CBC. */
export function encryptPkcs8(
  pkcs8: Uint8Array,
  password: Password,
  { iterations, random }: { iterations?: number; random?: Random },
): Uint8Array {
  if (!MBEDTLS_PKCS5_C) return lacking("encrypted keys", "MBEDTLS_PKCS5_C");
  const algorithm = pbes2Algorithm({ iterations, random });
  return derSequence(algorithm.der, derOctetString(pbeEncrypt(algorithm, password, pkcs8)));
}
