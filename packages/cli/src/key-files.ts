// Finding and opening the files that hold keys.
import { readPem } from "@tinsel/asn1";
import { fail, printable, TinselError } from "@tinsel/core";
import { type LocalPrivateKey, type PublicKey, parsePrivateKey, parsePublicKey } from "@tinsel/pk";
import { parseFile, readPassword } from "./files.ts";

/** What a key file holds. */
export interface KeyFile {
  readonly publicKey: PublicKey;
  readonly privateKey?: LocalPrivateKey;
}

/** The extensions that `-o` may already have, and that give way to `.key` in the key's name. */
export const FILE_EXTENSION: RegExp = /\.(crt|cer|pem|der|csr)$/i;

/** The key file that goes with a certificate's or a request's file. */
export const keyPathFor = (path: string): string => `${path.replace(FILE_EXTENSION, "")}.key`;

/** Whether a certificate's file also holds a private key. */
export const holdsKey = (file: Uint8Array): boolean =>
  readPem(file).some(({ label }) => label.endsWith("PRIVATE KEY"));

/** Refuses a certificate whose key is neither in its file nor beside it. `option` names a key. */
export function missingKey(path: string, option: string): never {
  const beside = path === "-" ? "" : `, and there is no ${printable(keyPathFor(path))}`;
  return fail(
    "TINSEL_ERR_FILE_IO",
    `${printable(path)} holds no key${beside}. Add ${option} FILE.`,
  );
}

const hasCode = (error: unknown, code: string): error is TinselError =>
  error instanceof TinselError && (error.code === code || hasCode(error.cause, code));

/** The private key in a file's bytes. `option` is the one that names its password's file. */
export function openKey(
  file: Uint8Array,
  passwordFile: string | undefined,
  option = "--password-file",
): LocalPrivateKey {
  const password = passwordFile === undefined ? undefined : readPassword(passwordFile);
  try {
    return parsePrivateKey(file, { password });
  } catch (error) {
    if (!hasCode(error, "MBEDTLS_ERR_PK_PASSWORD_REQUIRED")) throw error;
    return fail(error.code, `${error.message} Add ${option} FILE.`, error);
  }
}

/** The private key in a file. */
export function readKey(path: string, passwordFile?: string, option?: string): LocalPrivateKey {
  return parseFile(path, (file) => openKey(file, passwordFile, option));
}

/** The private key in a file, or else its public key. */
export function readAnyKey(path: string, passwordFile?: string): KeyFile {
  return parseFile(path, (file) => {
    try {
      const privateKey = openKey(file, passwordFile);
      return { privateKey, publicKey: privateKey.publicKey };
    } catch (error) {
      if (!hasCode(error, "MBEDTLS_ERR_PK_TYPE_MISMATCH")) throw error;
      return { publicKey: parsePublicKey(file) };
    }
  });
}
