// PBES2 with PBKDF2 (RFC 8018, section 6.2 and appendix A).
import {
  type AlgorithmIdentifier,
  type DerElement,
  type DerReader,
  derAlgorithm,
  derInteger,
  derNull,
  derOctetString,
  derSequence,
  hashNameOfHmacOid,
  hmacOid,
  parsing,
  readDer,
  TAG_INTEGER,
  TAG_OCTET_STRING,
} from "@tinsel/asn1";
import { aes, type BlockCipher, des, des3 } from "@tinsel/cipher";
import { MBEDTLS_AES_C, MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH, MBEDTLS_DES_C } from "@tinsel/config";
import { copyBytes, defaultRandom, EMPTY, fail, type Hash, type Random } from "@tinsel/core";
import { hashByName } from "@tinsel/md";
import { checkRange } from "../output.ts";
import { pbkdf2 } from "../pbkdf2.ts";
import { MAX_ITERATIONS, type Scheme } from "./scheme.ts";

export const PBES2 = "1.2.840.113549.1.5.13";
const PBKDF2 = "1.2.840.113549.1.5.12";
const INVALID_FORMAT = "MBEDTLS_ERR_PKCS5_INVALID_FORMAT";

type CipherRow = readonly [oid: string, cipher: BlockCipher, keyLength: number];

const aesRow = (keyLength: number, arc: number): CipherRow => [
  `2.16.840.1.101.3.4.1.${arc}`,
  aes,
  keyLength,
];

const aesRows = (): readonly CipherRow[] =>
  MBEDTLS_AES_C
    ? [
        aesRow(16, 2),
        ...(MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH ? [] : [aesRow(24, 22), aesRow(32, 42)]),
      ]
    : [];

const desRows = (): readonly CipherRow[] =>
  MBEDTLS_DES_C
    ? [
        ["1.3.14.3.2.7", des, 8],
        ["1.2.840.113549.3.7", des3, 24],
      ]
    : [];

function unavailable(what: string): never {
  return fail("MBEDTLS_ERR_PKCS5_FEATURE_UNAVAILABLE", `This build lacks ${what}.`);
}

const hashNamed = (name: string): Hash => hashByName(name) ?? unavailable(`the hash ${name}`);

interface Pbkdf2Parameters {
  readonly salt: Uint8Array;
  readonly iterations: number;
  readonly keyLength?: number;
  readonly hash: Hash;
}

function readPbkdf2(fields: DerReader): Pbkdf2Parameters {
  const salt = fields.octetString();
  const iterations = fields.integer();
  const keyLength = fields.peek() === TAG_INTEGER ? fields.integer() : undefined;
  const prf = fields.more ? fields.algorithm().oid : undefined;
  const name = prf ? (hashNameOfHmacOid(prf) ?? unavailable(`the MAC ${prf}`)) : "SHA1";
  return { salt, iterations, keyLength, hash: hashNamed(name) };
}

function readFields(fields: DerReader): Scheme {
  const kdf = fields.algorithm();
  if (kdf.oid !== PBKDF2) unavailable(`the key derivation ${kdf.oid}. It has only PBKDF2`);
  const { salt, iterations, keyLength, hash } = readDer(kdf.parameters?.der ?? EMPTY, (der) =>
    der.sequence(readPbkdf2),
  );
  const { oid, parameters: iv } = fields.algorithm();
  const [, cipher, length] =
    [...aesRows(), ...desRows()].find((row) => row[0] === oid) ?? unavailable(`the cipher ${oid}`);
  if (iv?.tag !== TAG_OCTET_STRING || iv.contents.length !== cipher.blockSize) {
    fail(INVALID_FORMAT, "The IV does not suit the cipher.");
  }
  if ((keyLength ?? length) !== length)
    fail(INVALID_FORMAT, "The key length does not suit the cipher.");
  return {
    family: "PKCS5",
    cipher,
    iterations,
    derive: (password) => ({
      key: pbkdf2(hash, password, salt, iterations, length),
      iv: copyBytes(iv.contents),
    }),
  };
}

/** Reads `PBES2-params`. */
export function readPbes2(parameters?: DerElement): Scheme {
  return parsing(INVALID_FORMAT, "The PBES2 header", () =>
    readDer(parameters?.der ?? EMPTY, (der) => der.sequence(readFields)),
  );
}

/** How {@link pbes2Algorithm} protects data. */
export interface Pbes2Options {
  /** SHA-256 by default. */
  readonly hash?: Hash;
  /** 600,000 by default, and at most 10,000,000. */
  readonly iterations?: number;
  /** Of the AES key: 16, 24 or 32. The longest in the build by default. */
  readonly keyLength?: number;
  readonly random?: Random;
}

/** PBKDF2 and AES-CBC with a new salt and IV, for one `pbeEncrypt`. Store `der` beside the result. */
export function pbes2Algorithm(
  options: Pbes2Options = {},
): AlgorithmIdentifier & { readonly der: Uint8Array } {
  const {
    hash = hashNamed("SHA256"),
    iterations = 600_000,
    keyLength,
    random = defaultRandom,
  } = options;
  checkRange(
    "MBEDTLS_ERR_PKCS5_BAD_INPUT_DATA",
    "The iteration count",
    iterations,
    1,
    MAX_ITERATIONS,
  );
  const [cipher] =
    aesRows()
      .filter((row) => (keyLength ?? row[2]) === row[2])
      .pop() ?? unavailable("AES with such a key");
  const prf = hmacOid(hash.hashName) ?? unavailable(`PBES2 with ${hash.hashName}`);
  // DER leaves out a field that has its default value.
  const prfField = hash.hashName !== "SHA1" && derAlgorithm(prf, derNull());
  const kdf = derAlgorithm(
    PBKDF2,
    derSequence(derOctetString(random(16)), derInteger(iterations), prfField),
  );
  const der = derAlgorithm(
    PBES2,
    derSequence(kdf, derAlgorithm(cipher, derOctetString(random(16)))),
  );
  return { ...readDer(der, (reader) => reader.algorithm()), der };
}
