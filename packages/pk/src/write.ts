import { writePem } from "@tinsel/asn1";
import { MBEDTLS_PEM_WRITE_C } from "@tinsel/config";
import { wipe } from "@tinsel/core";
import { badInput, lacking } from "./errors.ts";
import { isSec1 } from "./formats/algorithm.ts";
import { encryptPkcs8, type Password } from "./formats/encrypted.ts";
import { writePrivateJwk, writePublicJwk } from "./formats/jwk.ts";
import { writeOwnStructure, writePkcs8 } from "./formats/private-der.ts";
import { exportPublicKey, writePublicKeyInfo } from "./formats/spki.ts";
import type { LocalPrivateKey, PublicKey, RandomOptions } from "./types.ts";

/** DER is bytes, and the others are text. */
export type KeyFormat = "pem" | "der" | "jwk";

/** What a format is written as. */
export type Written<Format extends KeyFormat> = Format extends "der" ? Uint8Array : string;

/** How to write a key. */
export interface WriteOptions<Format extends KeyFormat = KeyFormat> {
  /** Default: `"pem"`. */
  readonly format?: Format;
  /**
   * PKCS#1 for RSA, and SEC 1 for a private key on a Weierstrass curve, in place of PKCS#8 or
   * `SubjectPublicKeyInfo`. Other keys have only those.
   */
  readonly traditional?: boolean;
}

/** How to write a private key. */
export interface WritePrivateOptions<Format extends KeyFormat = KeyFormat>
  extends WriteOptions<Format>,
    RandomOptions {
  /** Encrypts the key with PBES2. Only PKCS#8 can be encrypted. */
  readonly password?: Password;
  /** Of PBKDF2. Default: that of `pbes2Algorithm` in `@tinsel/kdf`. */
  readonly iterations?: number;
}

/** The key in the wanted format. `der` gives a PEM label and the bytes. */
function encode<Format extends KeyFormat>(
  { format }: WriteOptions<Format>,
  der: () => [label: string, bytes: Uint8Array],
  jwk: false | (() => string),
): Written<Format> {
  if (format === "der") return der()[1] as Written<Format>;
  if (format && format !== "pem" && format !== "jwk")
    badInput('The format is "pem", "der" or "jwk".');
  if (!MBEDTLS_PEM_WRITE_C || !jwk) return lacking("keys as text", "MBEDTLS_PEM_WRITE_C");
  if (format === "jwk") return jwk() as Written<Format>;
  const [label, bytes] = der();
  const pem = writePem(label, bytes);
  wipe(bytes);
  return pem as Written<Format>;
}

/** A public key as `SubjectPublicKeyInfo`, PKCS#1 or JWK. */
export function writePublicKey<Format extends KeyFormat = "pem">(
  key: PublicKey,
  options: WriteOptions<Format> = {},
): Written<Format> {
  return encode(
    options,
    () =>
      options.traditional && key.type === "rsa"
        ? ["RSA PUBLIC KEY", exportPublicKey(key)]
        : ["PUBLIC KEY", writePublicKeyInfo(key)],
    MBEDTLS_PEM_WRITE_C && (() => writePublicJwk(key)),
  );
}

function privateDer(key: LocalPrivateKey, options: WritePrivateOptions): [string, Uint8Array] {
  const { publicKey } = key;
  if (options.traditional && (publicKey.type === "rsa" || isSec1(publicKey))) {
    return [`${publicKey.type.toUpperCase()} PRIVATE KEY`, writeOwnStructure(key, true)];
  }
  const pkcs8 = writePkcs8(key);
  if (options.password === undefined) return ["PRIVATE KEY", pkcs8];
  try {
    return ["ENCRYPTED PRIVATE KEY", encryptPkcs8(pkcs8, options.password, options)];
  } finally {
    wipe(pkcs8);
  }
}

/** A private key as PKCS#8, PKCS#1, SEC 1 or JWK. Only DER can be wiped afterwards. */
export function writePrivateKey<Format extends KeyFormat = "pem">(
  key: LocalPrivateKey,
  options: WritePrivateOptions<Format> = {},
): Written<Format> {
  if (!key?.exportSecret) badInput("Only a private key that is held in memory can be written.");
  if (options.password !== undefined) {
    if (!options.password?.length) badInput("The password is empty.");
    if (options.traditional || options.format === "jwk") badInput("Only PKCS#8 can be encrypted.");
  }
  return encode(
    options,
    () => privateDer(key, options),
    MBEDTLS_PEM_WRITE_C && (() => writePrivateJwk(key)),
  );
}
