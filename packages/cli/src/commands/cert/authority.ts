// The CA that `new` and `sign` act as.
import { existsSync } from "node:fs";
import type { LocalPrivateKey } from "@tinsel/pk";
import type { Certificate } from "@tinsel/x509";
import { parseFile } from "../../files.ts";
import { holdsKey, keyPathFor, missingKey, openKey, readKey } from "../../key-files.ts";
import { certificatesIn } from "./inputs.ts";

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

const PASSWORD_OPTION = "--ca-password-file";

/** Opens a CA. Its key is the one given, or beside its certificate, or in the same file. */
export function openAuthority(
  path: string,
  { caKey, caPasswordFile }: AuthorityOptions,
): Authority {
  const keyPath = caKey ?? (existsSync(keyPathFor(path)) ? keyPathFor(path) : undefined);
  const { chain, ownKey } = parseFile(path, (file) => ({
    chain: certificatesIn(file),
    ownKey: !keyPath && holdsKey(file) ? openKey(file, caPasswordFile, PASSWORD_OPTION) : undefined,
  }));
  return {
    issuer: chain[0],
    signer: keyPath
      ? readKey(keyPath, caPasswordFile, PASSWORD_OPTION)
      : (ownKey ?? missingKey(path, "--ca-key")),
    intermediates: chain.filter((it) => !it.issuer.equals(it.subject)),
  };
}
