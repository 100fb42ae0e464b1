import type { AlgorithmIdentifier } from "@tinsel/asn1";
import { cbc, type IvCipher, pkcs7Padding } from "@tinsel/cipher";
import { MBEDTLS_DES_C, MBEDTLS_PKCS5_C, MBEDTLS_PKCS12_C, MBEDTLS_SHA1_C } from "@tinsel/config";
import { checkBytes, fail, TinselError, wipe } from "@tinsel/core";
import { checkRange } from "../output.ts";
import { PBES2, readPbes2 } from "./pbes2.ts";
import { pkcs12Rows } from "./pkcs12-pbe.ts";
import { MAX_ITERATIONS, type Scheme, type SchemeRow } from "./scheme.ts";

/** Limits on what an algorithm's parameters may ask for. */
export interface PbeOptions {
  /** 10,000,000 by default. More is refused before any work is done. */
  readonly maxIterations?: number;
}

const schemes = (): readonly SchemeRow[] => [
  ...(MBEDTLS_PKCS5_C ? [[PBES2, readPbes2] as const] : []),
  ...(MBEDTLS_PKCS12_C && MBEDTLS_DES_C && MBEDTLS_SHA1_C ? pkcs12Rows() : []),
];

function schemeOf({ oid, parameters }: AlgorithmIdentifier, options: PbeOptions): Scheme {
  const [, read] =
    schemes().find((row) => row[0] === oid) ??
    fail("MBEDTLS_ERR_PKCS5_FEATURE_UNAVAILABLE", `This build lacks the encryption scheme ${oid}.`);
  const scheme = read(parameters);
  const most = options.maxIterations ?? MAX_ITERATIONS;
  checkRange(
    `MBEDTLS_ERR_${scheme.family}_BAD_INPUT_DATA`,
    "The iteration count",
    scheme.iterations,
    1,
    most,
  );
  return scheme;
}

function withCipher(
  scheme: Scheme,
  password: string | Uint8Array,
  use: (mode: IvCipher, iv: Uint8Array) => Uint8Array,
): Uint8Array {
  const { key, iv } = scheme.derive(password);
  const mode = cbc(scheme.cipher, key, pkcs7Padding);
  try {
    return use(mode, iv);
  } finally {
    mode[Symbol.dispose]();
    wipe(key, iv);
  }
}

/** Encrypts under a password, with PBES2 or one of PKCS#12's triple-DES schemes. */
export function pbeEncrypt(
  algorithm: AlgorithmIdentifier,
  password: string | Uint8Array,
  data: Uint8Array,
  options: PbeOptions = {},
): Uint8Array {
  return withCipher(schemeOf(algorithm, options), password, (mode, iv) => mode.encrypt(iv, data));
}

/**
 * Undoes {@link pbeEncrypt}. These schemes do not authenticate: about one wrong password in 256
 * gives nonsense instead of an error, so check what comes out.
 */
export function pbeDecrypt(
  algorithm: AlgorithmIdentifier,
  password: string | Uint8Array,
  data: Uint8Array,
  options: PbeOptions = {},
): Uint8Array {
  const scheme = schemeOf(algorithm, options);
  const mismatch = (message: string): never =>
    fail(`MBEDTLS_ERR_${scheme.family}_PASSWORD_MISMATCH`, message);
  const { length } = checkBytes(data, "The data");
  if (!length || length % scheme.cipher.blockSize) mismatch("The encrypted data is cut short.");
  try {
    return withCipher(scheme, password, (mode, iv) => mode.decrypt(iv, data));
  } catch (error) {
    if (!(error instanceof TinselError && error.code === "MBEDTLS_ERR_CIPHER_INVALID_PADDING"))
      throw error;
    return mismatch("The password is wrong, or the data is damaged.");
  }
}
