import { readText } from "@tinsel/core";
import { type Certificate, toCertificates } from "@tinsel/x509";
import { readRows } from "./rows.ts";

/** What a filter list chose. */
export interface FilteredRoots {
  readonly certificates: Certificate[];
  /** The names in the list that no certificate has. */
  readonly missing: string[];
}

const tidy = (name: string): string => name.replace(/\s+/g, " ").trim().normalize();

/** Each certificate of a file, under the title that curl's `cacert.pem` underlines above it. */
function named(file: string | Uint8Array): [names: string[], certificate: Certificate][] {
  const [untitled, ...sections] = readText(file).split(/^(.+)\n+[ \t]*={3,}[ \t]*$/m);
  const hasCertificates = (text: string): boolean => /-BEGIN (X\.?509 )?CERTIFICATE-/.test(text);
  const within = (input: string | Uint8Array, title?: string): [string[], Certificate][] =>
    toCertificates(input).map((it, i) => [
      title && !i ? [tidy(title)] : it.subject.values("CN").map(tidy),
      it,
    ]);
  if (!hasCertificates(sections.join(""))) return within(file);
  return [untitled, ...sections].flatMap((text, i) =>
    i % 2 === 0 && hasCertificates(text) ? within(text, sections[i - 2]) : [],
  );
}

/**
 * The certificates of these files that a list such as ESP-IDF's `cmn_crt_authorities.csv` names. A
 * certificate goes by its title in the file, or without one by its common name.
 */
export function filterRoots(
  files: readonly (string | Uint8Array)[],
  list: string | Uint8Array,
): FilteredRoots {
  const rows = readRows(list, ["Common Name or Certificate Name"]);
  const wanted = new Set(rows.map(({ cells }) => tidy(cells[0])));
  const chosen = files.flatMap(named).filter(([names]) => names.some((name) => wanted.has(name)));
  const found = new Set(chosen.flatMap(([names]) => names));
  return {
    certificates: chosen.map(([, certificate]) => certificate),
    missing: [...wanted].filter((name) => !found.has(name)),
  };
}
