// The CA that `new` and `sign` act as.
import { existsSync } from "node:fs";
import { readPem } from "@tinsel/asn1";
import { fail, printable } from "@tinsel/core";
import type { LocalPrivateKey } from "@tinsel/pk";
import type { Certificate } from "@tinsel/x509";
import { readInput } from "../../files.ts";
import { readCertificates, readKey } from "./inputs.ts";

export interface AuthorityOptions {
  readonly caKey?: string;
  readonly caPasswordFile?: string;
}

export interface Authority {
  readonly issuer: Certificate;
  readonly signer: LocalPrivateKey;
  /** What a peer needs between a new certificate and the root. */
  readonly intermediates: Certificate[];
}

/** The extensions that `-o` may already have, and that give way to `.key` in the key's name. */
export const FILE_EXTENSION: RegExp = /\.(crt|cer|pem|der|csr)$/i;

/** The key file that goes with a certificate's or a request's file. */
export const keyPathFor = (path: string): string => `${path.replace(FILE_EXTENSION, "")}.key`;

/** Opens a CA. Its key is the one given, or beside its certificate, or in the same file. */
export function openAuthority(
  path: string,
  { caKey, caPasswordFile }: AuthorityOptions,
): Authority {
  const chain = readCertificates(path);
  const beside = keyPathFor(path);
  const keyPath = caKey ?? (existsSync(beside) ? beside : path);
  if (
    !caKey &&
    keyPath === path &&
    !readPem(readInput(path)).some(({ label }) => label.endsWith("PRIVATE KEY"))
  ) {
    fail("TINSEL_ERR_FILE_IO", `The CA's key is not at ${printable(beside)}. Add --ca-key FILE.`);
  }
  return {
    issuer: chain[0],
    signer: readKey(keyPath, caPasswordFile, "--ca-password-file"),
    intermediates: chain.filter((it) => !it.issuer.equals(it.subject)),
  };
}
