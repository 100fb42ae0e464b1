import { isBytes, TinselError } from "@tinsel/core";
import type { GeneralName } from "../names/general-name.ts";
import { quoted } from "../text.ts";
import type { Certificate } from "../types.ts";

/** One thing that is wrong with one certificate. */
export interface Problem {
  /** Absent only if the chain is empty. */
  readonly certificate?: Certificate;
  /** Its place in the path: 0 for the end entity. */
  readonly depth: number;
  /** One of the `MBEDTLS_X509_BADCERT_` and `MBEDTLS_X509_BADCRL_` bits. */
  readonly flag: number;
  /** A sentence that names the certificate and is safe to print. */
  readonly message: string;
}

/** What verification found. */
export interface Verdict {
  readonly ok: boolean;
  /** The flags of all the problems. */
  readonly flags: number;
  /** From the end entity to a trusted certificate, or the nearest thing to that. */
  readonly path: Certificate[];
  readonly problems: Problem[];
  /** Set if the search found no path before it reached a limit. */
  readonly gaveUp?: boolean;
}

/** Records a problem of the certificate at hand. `says` follows its name: "has expired". */
export type Report = (flag: number, says: string) => void;

/** An alternative name in a message. One that is only bytes goes by its type. */
export const labelOf = ({ type, value }: GeneralName): string =>
  isBytes(value) ? type : quoted(`${value}`);

/** A certificate's name in a message. */
export const titleOf = ({ subject, altNames }: Certificate): string =>
  subject.rdns.length || !altNames?.length ? quoted(`${subject}`) : labelOf(altNames[0]);

/** A problem of the certificate at this depth of a path. */
export function problemAt(
  path: readonly Certificate[],
  depth: number,
  flag: number,
  says: string,
): Problem {
  const certificate = path[depth];
  return { certificate, depth, flag, message: `The certificate ${titleOf(certificate)} ${says}.` };
}

/** The flags of these problems. */
export const flagsOf = (problems: readonly Problem[]): number =>
  problems.reduce((flags, { flag }) => flags | flag, 0);

/** The error that tells of a failed verdict's problems. */
export function verdictError({ problems, gaveUp }: Verdict): TinselError {
  return new TinselError(
    `MBEDTLS_ERR_X509_${gaveUp ? "FATAL_ERROR" : "CERT_VERIFY_FAILED"}`,
    problems.map(({ message }) => message).join(" "),
  );
}
