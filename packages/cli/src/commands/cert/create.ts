// `new`, `request` and `sign`.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { domainToASCII } from "node:url";
import { fail, printable } from "@tinsel/core";
import { installFfi } from "@tinsel/driver-ffi";
import { generateKey, type KeyType, type LocalPrivateKey, writePrivateKey } from "@tinsel/pk";
import * as x509 from "@tinsel/x509";
import { checkReplacing, parseFile, readPassword, writeOutput } from "../../files.ts";
import { FILE_EXTENSION, keyPathFor, readKey } from "../../key-files.ts";
import { note, report, UsageError } from "../../output.ts";
import { type Authority, type AuthorityOptions, openAuthority } from "./authority.ts";
import { describeCertificate, describeRequest } from "./describe.ts";

export interface CreateOptions extends AuthorityOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly key?: string;
  readonly type?: KeyType;
  readonly passwordFile?: string;
  readonly ca?: string;
  readonly isCa?: boolean;
  readonly pathLength?: number;
  readonly permit?: string[];
  readonly server?: boolean;
  readonly client?: boolean;
  readonly days?: number;
  readonly name?: string[];
}

type Made = x509.Certificate | x509.CertificateRequest;

const CA_DAYS = 3650;
const HOST = /^(\*\.)?[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*$/u;

/** An international host name in punycode, and anything else as it is. */
export const asciiHost = (name: string): string =>
  (HOST.test(name) && /[^ -~]/.test(name) && domainToASCII(name)) || name;

/** The alternative name that a common name implies. A client's plain name is no host name. */
function impliedNames(name: string | undefined, { isCa, client, server }: CreateOptions): string[] {
  if (!name || isCa) return [];
  const isHost = (HOST.test(name) && !/(^|\.)\d+$/.test(name)) || x509.parseIpAddress(name);
  const isIdentity = /^\S+@\S+$|^(urn:|\w+:\/\/)\S+$/.test(name);
  return (isHost ? server || !client : isIdentity) ? [asciiHost(name)] : [];
}

function namesOf(
  [first, ...rest]: readonly string[],
  options: CreateOptions,
): { subject: x509.Name; altNames: string[] } {
  const subject = x509.toName(/^\s*[\w.]+\s*=/.test(first) ? first : { CN: first });
  return {
    subject,
    altNames: [
      ...new Set([...impliedNames(subject.values("CN")[0], options), ...rest.map(asciiHost)]),
    ],
  };
}

/** What the options say that the certificate is for. */
function roleOf({
  isCa,
  pathLength,
  permit,
  server,
  client,
}: CreateOptions): x509.ExtensionOptions {
  if (!isCa && (pathLength !== undefined || permit))
    throw new UsageError("--path-length and --permit go with --is-ca.");
  const both = !isCa && !server && !client;
  return {
    ca: isCa,
    pathLength,
    nameConstraints: permit && { permitted: permit.map(asciiHost) },
    extendedKeyUsage: [
      ...(server || both ? ["serverAuth"] : []),
      ...(client || both ? ["clientAuth"] : []),
    ],
  };
}

/** Where the result goes: as `-o` says, or else under its own name. */
function outputPath(out: string | undefined, subject: x509.Name, extension: string): string {
  if (out !== undefined)
    return out === "-" || FILE_EXTENSION.test(out) || isDevice(out) ? out : out + extension;
  const [name = ""] = subject.values("CN");
  const stem = name
    .toLowerCase()
    .replace("*", "wildcard")
    .replace(/[^a-z\d._]+/g, "-")
    .replace(/^[.-]+|[.-]+$/g, "");
  return (stem || "certificate") + extension;
}

const isDevice = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isCharacterDevice() ?? false;

/** Refuses before anything is written, so that no key is left without its certificate. */
function checkOutputs(paths: readonly string[], options: CreateOptions): void {
  const { ca, caKey, key, json } = options;
  const inputs = [ca, caKey ?? (ca && keyPathFor(ca)), key].flatMap((path) =>
    path ? resolve(path) : [],
  );
  for (const path of paths) {
    if (path === "-" && json) throw new UsageError("--json needs -o FILE.");
    if (path === "-" || isDevice(path)) continue;
    if (inputs.includes(resolve(path)))
      throw new UsageError(`${printable(path)} is an input. Choose another name with -o.`);
    checkReplacing(path, options);
  }
}

function save(
  made: Made,
  chain: readonly Made[],
  path: string,
  options: CreateOptions,
  keyPath?: string,
): void {
  writeOutput(path, /\.der$/i.test(path) ? made.der : x509.toPem([made, ...chain]), options);
  if (path === "-") return;
  const files = keyPath ? `${path} and ${keyPath}` : path;
  const text = made.kind === "request" ? describeRequest(made) : describeCertificate(made);
  report(
    options,
    { file: path, keyFile: keyPath, ...x509.toJson(made) },
    `${text}\n\nWrote ${printable(files)}.`,
  );
}

/** Makes something for the key of `--key`, or for a new one that is saved beside it. */
function withKey(
  path: string,
  options: CreateOptions,
  chain: readonly Made[],
  make: (key: LocalPrivateKey) => Made,
): void {
  const { key: given, type, passwordFile, force } = options;
  if (given && type)
    throw new UsageError("--type is for a new key, and --key for one that exists.");
  if (!given && (path === "-" || isDevice(path)))
    throw new UsageError("A new key needs a file. Give -o NAME, or --key FILE.");
  const keyPath = given ? undefined : keyPathFor(path);
  checkOutputs(keyPath ? [path, keyPath] : [path], options);
  if (type === "rsa") installFfi();
  const key = given ? readKey(given, passwordFile) : generateKey({ type });
  const made = make(key);
  if (keyPath) {
    const password = passwordFile && readPassword(passwordFile);
    writeOutput(keyPath, writePrivateKey(key, { password }), { secret: true, force });
  }
  save(made, chain, path, options, keyPath);
}

function issue(
  fields: x509.CertificateOptions,
  options: CreateOptions,
  authority?: Authority,
): x509.Certificate {
  const days = options.days ?? (options.isCa ? CA_DAYS : undefined);
  const certificate = x509.createCertificate({
    ...roleOf(options),
    days,
    ...fields,
    issuer: authority?.issuer,
  });
  if (!authority) return certificate;
  const { issuer } = authority;
  // Said now, it saves a failed handshake later.
  for (const { message } of x509.verifyChain(certificate, { ca: issuer }).problems)
    note(`Warning: ${message}`);
  if (options.isCa && issuer.pathLength === 0)
    note("Warning: the CA's path length allows no CA below it.");
  if (+certificate.notAfter > +issuer.notAfter + 86_400_000) {
    note(
      `Warning: the certificate outlives its CA, which expires on ${issuer.notAfter.toISOString().slice(0, 10)}.`,
    );
  }
  return certificate;
}

/** `tinsel cert new`. */
export function create(names: string[], options: CreateOptions): void {
  if (!options.ca && (options.caKey || options.caPasswordFile))
    throw new UsageError("--ca-key and --ca-password-file go with --ca.");
  const named = namesOf(names, options);
  const authority = options.ca === undefined ? undefined : openAuthority(options.ca, options);
  withKey(
    outputPath(options.out, named.subject, ".crt"),
    options,
    authority?.intermediates ?? [],
    (key) =>
      issue(
        { ...named, publicKey: key.publicKey, signer: authority?.signer ?? key },
        options,
        authority,
      ),
  );
}

/** `tinsel cert request`. */
export function request(names: string[], options: CreateOptions): void {
  const named = namesOf(names, options);
  withKey(outputPath(options.out, named.subject, ".csr"), options, [], (signer) =>
    x509.createRequest({ ...named, ...roleOf(options), signer }),
  );
}

/** `tinsel cert sign`. Of the request, only the subject, the names and the key are taken. */
export function sign(file: string, options: CreateOptions & { readonly ca: string }): void {
  const asked = parseFile(file, (bytes) => x509.parseRequest(bytes, { onExtension: () => true }));
  const { subject, publicKey } = asked;
  if (!x509.verifyRequest(asked)) {
    fail(
      "MBEDTLS_ERR_X509_INVALID_SIGNATURE",
      "The request is not signed by its own key: it is damaged or forged.",
    );
  }
  if (asked.ca && !options.isCa)
    note("The request asks to be a CA. That is not granted without --is-ca.");
  // The requester does not get to choose the path, so the default comes from the request's file.
  const out = options.out ?? (file === "-" ? file : `${file.replace(FILE_EXTENSION, "")}.crt`);
  const path = outputPath(out, subject, ".crt");
  checkOutputs([path], options);
  const authority = openAuthority(options.ca, options);
  const altNames =
    options.name?.map(asciiHost) ??
    asked.altNames ??
    impliedNames(subject.values("CN")[0], options);
  const certificate = issue(
    { subject, publicKey, altNames, signer: authority.signer },
    options,
    authority,
  );
  save(certificate, authority.intermediates, path, options);
}
