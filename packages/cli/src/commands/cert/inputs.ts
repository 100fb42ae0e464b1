// Reading the files that the subcommands are given.
import { statSync } from "node:fs";
import { readBlocks } from "@tinsel/asn1";
import { fail, printable, TinselError } from "@tinsel/core";
import * as x509 from "@tinsel/x509";
import { hostRoots, loadCertificates } from "@tinsel/x509/fs";
import { parseFile } from "../../files.ts";
import { note } from "../../output.ts";

/** Everything in a file that `show` can describe. */
export interface Contents {
  readonly certificates: x509.Certificate[];
  readonly requests: x509.CertificateRequest[];
  readonly crls: x509.Crl[];
  readonly signedData: x509.SignedData[];
  readonly problems: x509.BundleProblem[];
}

/** Each kind of object: its PEM labels, and how to add one to the contents. */
function parsers(
  into: Contents,
  options?: x509.ParseOptions,
): [RegExp, (der: Uint8Array) => unknown][] {
  const addMessage = (message: x509.SignedData): void => {
    into.signedData.push(message);
    for (const certificate of message.certificates) into.certificates.push(certificate);
    for (const crl of message.crls) into.crls.push(crl);
  };
  return [
    [
      /^(X\.?509 )?CERTIFICATE$/,
      (der) => into.certificates.push(...x509.toCertificates(der, options)),
    ],
    [/REQUEST$/, (der) => into.requests.push(x509.parseRequest(der, options))],
    [/CRL$/, (der) => into.crls.push(...x509.toCrls(der, options))],
    [/^(PKCS ?#?7|CMS)/, (der) => addMessage(x509.parseSignedData(der, options))],
  ];
}

/** Runs attempts until one works, and gives the first one's error if none does. */
function firstThatWorks(attempts: (() => unknown)[]): TinselError | undefined {
  let first: TinselError | undefined;
  for (const attempt of attempts) {
    try {
      attempt();
      return undefined;
    } catch (error) {
      if (!(error instanceof TinselError)) throw error;
      first ??= error;
    }
  }
  return first;
}

/** Reads a file of any kind. DER does not say what it is, so each parser gets a try. */
export function contentsOf(file: Uint8Array, options?: x509.ParseOptions): Contents {
  const contents: Contents = {
    certificates: [],
    requests: [],
    crls: [],
    signedData: [],
    problems: [],
  };
  const all = parsers(contents, options);
  const blocks = readBlocks(file);
  for (const { label, line, decode } of blocks) {
    const fitting = all.filter(([labels]) => !label || labels.test(label));
    const error = firstThatWorks(
      fitting.map(
        ([, add]) =>
          () =>
            add(decode()),
      ),
    );
    if (error) contents.problems.push({ line, error });
  }
  const { problems, ...found } = contents;
  if (Object.values(found).some((list) => list.length)) return contents;
  if (problems.length) throw problems[0].error;
  const label = printable(blocks[0].label);
  const hint = label.includes("KEY") ? " Try tinsel key show." : "";
  return fail(
    "MBEDTLS_ERR_X509_INVALID_FORMAT",
    `It holds PEM of the type ${label}, and no certificate.${hint}`,
  );
}

/** The certificates of a file, PKCS#7 bundles included. All must be readable. */
export function certificatesIn(file: Uint8Array): x509.Certificate[] {
  const { certificates, problems } = contentsOf(file);
  if (problems.length) throw problems[0].error;
  return certificates.length
    ? certificates
    : fail("MBEDTLS_ERR_X509_INVALID_FORMAT", "It holds no certificate.");
}

/** Tells of each object that could not be read. */
export function noteProblems(path: string, problems: readonly x509.BundleProblem[]): void {
  for (const { file = path, line, error } of problems)
    note(`${printable(file)}:${line}: left out. ${error.message}`);
}

/** The trusted certificates of these files and folders, or without any, the host's. */
export function readTrusted(paths: readonly string[] = []): x509.TrustInput {
  if (!paths.length) return hostRoots();
  return paths.map((path) => {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    const { certificates, problems } = isFolder
      ? loadCertificates(path)
      : parseFile(path, contentsOf);
    noteProblems(path, problems);
    return certificates.length
      ? certificates
      : fail("MBEDTLS_ERR_X509_INVALID_FORMAT", `${printable(path)} holds no certificate.`);
  });
}
