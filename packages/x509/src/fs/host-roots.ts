import { DerReader, readBlocks, TAG_EXPLICIT, TAG_SEQUENCE } from "@tinsel/asn1";
import { TinselError } from "@tinsel/core";
import { refuse } from "../errors.ts";
import { type Name, readName } from "../names/name.ts";
import { CERTIFICATES, parseCertificateDer } from "../parse/certificate.ts";
import type { Certificate } from "../types.ts";
import { byName, type TrustStore } from "../verify/trust-store.ts";
import { filesIn, isFile, readFile, realPath } from "./files.ts";

/** Where Debian, Fedora, openSUSE, and Alpine and the BSDs keep their bundles. */
const BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

interface Host {
  Deno?: { permissions: { querySync(permission: object): { state: string } } };
}

interface Tls {
  readonly rootCertificates: readonly string[];
  getCACertificates?(type: "system"): string[];
}

/** Asks first on Deno, so that looking for roots never prompts. */
const may = (permission: object): boolean =>
  ((globalThis as Host).Deno?.permissions.querySync(permission).state ?? "granted") === "granted";

/** An environment variable's value, in a list that is empty if it has none. */
function setting(variable: string): string[] {
  const value = may({ name: "env", variable }) && process.env[variable];
  return value ? [value] : [];
}

/** Does this system keep its roots in a store, and not in a file? */
const hasStore = (): boolean => process.platform === "darwin" || process.platform === "win32";

/** The runtime's own roots, and those of the system's store where the runtime can read it. */
function runtimeRoots(): readonly string[] {
  if (!may({ name: "sys", kind: "ca" })) return [];
  const tls = process.getBuiltinModule("node:tls") as Tls;
  return [...tls.rootCertificates, ...((hasStore() && tls.getCACertificates?.("system")) || [])];
}

function systemBundle(): string[] {
  // On Windows these paths would lie on the current drive, where any user may make them.
  return hasStore()
    ? []
    : BUNDLES.filter((path) => may({ name: "read", path }) && isFile(path)).slice(0, 1);
}

function rootFiles(): (string | Uint8Array)[] {
  const folders = setting("SSL_CERT_DIR")
    .flatMap((list) => list.split(process.platform === "win32" ? ";" : ":"))
    .filter(Boolean);
  const named = setting("SSL_CERT_FILE");
  const isChosen = named.length + folders.length > 0;
  const paths = isChosen ? [...named, ...folders.flatMap(filesIn)] : systemBundle();
  // The three variables often lead to the same files, and a folder has each under two names.
  const distinct = new Set([...paths, ...setting("NODE_EXTRA_CA_CERTS")].map(realPath));
  return [...(isChosen || paths.length ? [] : runtimeRoots()), ...Array.from(distinct, readFile)];
}

/** What `read` gives, or nothing for a root that is damaged or beyond this build. */
function unlessBad<T>(read: () => T): T[] {
  try {
    return [read()];
  } catch (error) {
    if (error instanceof TinselError) return [];
    throw error;
  }
}

interface Root {
  readonly subject: Name;
  readonly der: Uint8Array;
  parsed?: Certificate[];
}

/** Reads no more of a certificate than its subject. */
function skim(der: Uint8Array): Root {
  const enter = (bytes: Uint8Array): DerReader =>
    new DerReader(new DerReader(bytes).contents(TAG_SEQUENCE));
  const fields = enter(enter(der).element().der);
  // The version if there is one; then the serial number, the algorithm, the issuer and the validity.
  for (let before = fields.peek() === TAG_EXPLICIT ? 5 : 4; before--; ) fields.skip();
  return { subject: readName(fields), der };
}

function indexRoots(): Map<string, Root[]> {
  const roots = rootFiles()
    .flatMap((file) => readBlocks(file))
    .filter(({ label }) => !label || CERTIFICATES.labels.test(label))
    .flatMap((block) => unlessBad(() => skim(block.decode())));
  if (!roots.length) {
    refuse(
      "FILE_IO_ERROR",
      "No trusted roots were found on the host. Pass `ca`, or set SSL_CERT_FILE to a bundle. Deno needs --allow-read or --allow-sys to find them.",
    );
  }
  return byName(roots, ({ subject }) => subject);
}

function parseRoot(root: Root): Certificate[] {
  root.parsed ??= unlessBad(() => parseCertificateDer(root.der, { copy: false }));
  return root.parsed;
}

let shared: TrustStore | undefined;

/**
 * The host's trusted roots: those of `SSL_CERT_FILE` and `SSL_CERT_DIR` if either is set, else the
 * system's bundle, else the runtime's own; and those of `NODE_EXTRA_CA_CERTS`. They are read once,
 * when first needed, and each is parsed only when a chain names it. `reload` reads them afresh.
 */
export function hostRoots({ reload }: { readonly reload?: boolean } = {}): TrustStore {
  if (shared && !reload) return shared;
  let groups: Map<string, Root[]> | undefined;
  const index = (): Map<string, Root[]> => {
    groups ??= indexRoots();
    return groups;
  };
  shared = {
    find: (child) => index().get(child.issuer.key)?.flatMap(parseRoot) ?? [],
    subjects: () => Array.from(index().values(), ([first]) => first.subject),
  };
  return shared;
}
