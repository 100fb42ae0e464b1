import { type Certificate, type ProfileName, toCrls, verifyChain } from "@tinsel/x509";
import { markFailed } from "../../exit.ts";
import { parseFile } from "../../files.ts";
import { note, report } from "../../output.ts";
import { titleOf } from "./describe.ts";
import { certificatesIn, readTrusted } from "./inputs.ts";
import { drawVerdict, verdictJson } from "./tree.ts";

export interface VerifyOptions {
  readonly ca?: string[];
  readonly chain?: string[];
  readonly crl?: string[];
  readonly name?: string;
  readonly purpose?: "server" | "client";
  readonly profile?: ProfileName;
  readonly at?: number;
  readonly json?: boolean;
}

/** Warns of a file whose first certificate is probably not the one meant. */
function checkOrder([first, ...rest]: readonly Certificate[]): void {
  const leaf = first.ca && rest.find((it) => !it.ca);
  if (leaf)
    note(
      `Warning: the first certificate is verified, and it is a CA. "${titleOf(leaf)}" belongs at the top of the file.`,
    );
}

/** `tinsel cert verify`. */
export function verify(path: string, options: VerifyOptions): void {
  const { name, purpose, profile, at = Date.now() } = options;
  const certificates = parseFile(path, certificatesIn);
  checkOrder(certificates);
  const crl = (options.crl ?? []).flatMap((file) => parseFile(file, toCrls));
  const chain = [
    certificates,
    (options.chain ?? []).map((file) => parseFile(file, certificatesIn)),
  ];
  const verdict = verifyChain(chain, {
    ca: readTrusted(options.ca),
    crl,
    name,
    purpose,
    profile,
    now: () => at,
  });
  const applies = crl.some(({ issuer }) => verdict.path.some((it) => it.issuer.equals(issuer)));
  if (crl.length && !applies)
    note("Warning: no CRL is from an issuer in this chain, so revocation was not checked.");
  report(options, verdictJson(verdict), drawVerdict(verdict));
  if (!verdict.ok) markFailed();
}
