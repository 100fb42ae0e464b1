// Drawing chains, with each issuer above what it signed.
import { toHex } from "@tinsel/core";
import { type Certificate, fingerprint, toJson, type Verdict } from "@tinsel/x509";
import { titleOf } from "./describe.ts";

/** How many certificates of one name are tried as an issuer, and how far a drawing is indented. */
const MAX_NAMESAKES = 8;
const MAX_INDENT = 60;

/** The certificates as a forest. An edge is a signature that was checked, and says nothing of trust. */
export function drawChains(all: readonly Certificate[]): string {
  const certificates = [...new Map(all.map((it) => [toHex(fingerprint(it)), it])).values()];
  const named = new Map<string, Certificate[]>();
  for (const it of certificates)
    named.set(it.subject.key, [...(named.get(it.subject.key) ?? []), it].slice(0, MAX_NAMESAKES));
  const issuerOf = ({
    issuer,
    subject,
    signatureAlgorithm,
    tbs,
    signature,
  }: Certificate): Certificate | undefined =>
    issuer.equals(subject)
      ? undefined
      : named
          .get(issuer.key)
          ?.find((ca) => ca.publicKey.verify(signatureAlgorithm, tbs, signature));

  const children = new Map<Certificate | undefined, Certificate[]>();
  for (const it of certificates) {
    const issuer = issuerOf(it);
    if (!children.get(issuer)?.push(it)) children.set(issuer, [it]);
  }

  const lines: string[] = [];
  const drawn = new Set<Certificate>();
  const draw = (it: Certificate, branch: string, indent: string): void => {
    drawn.add(it);
    lines.push(branch + titleOf(it));
    const below =
      indent.length < MAX_INDENT
        ? (children.get(it) ?? []).filter((child) => !drawn.has(child))
        : [];
    below.forEach((child, i) => {
      const last = i === below.length - 1;
      draw(child, indent + (last ? "└─ " : "├─ "), indent + (last ? "   " : "│  "));
    });
  };
  // What is left after the tops are drawn signed each other in a ring.
  for (const it of [...(children.get(undefined) ?? []), ...certificates]) {
    if (drawn.has(it)) continue;
    if (it.issuer.equals(it.subject)) draw(it, "", "");
    else {
      lines.push(`${it.issuer} (${issuerOf(it) ? "drawn elsewhere" : "not included"})`);
      draw(it, "└─ ", "   ");
    }
  }
  return lines.join("\n");
}

/** A verdict's path from the top down, and under it what is wrong. */
export function drawVerdict({ ok, path, problems }: Verdict): string {
  const lines = path.map((it, depth) => {
    const level = path.length - 1 - depth;
    const mark = problems.some((problem) => problem.depth === depth) ? "FAIL" : "ok  ";
    return `${mark}  ${level ? `${"   ".repeat(level - 1)}└─ ` : ""}${titleOf(it)}`;
  });
  return [
    ...lines.reverse(),
    "",
    ...(ok ? ["The chain is valid."] : problems.map((it) => it.message)),
  ].join("\n");
}

export const verdictJson = ({ ok, flags, path, problems }: Verdict): object => ({
  ok,
  flags,
  problems: problems.map(({ certificate, depth, flag, message }) => ({
    depth,
    subject: certificate?.subject,
    flag,
    message,
  })),
  path: path.map((it) => toJson(it)),
});
