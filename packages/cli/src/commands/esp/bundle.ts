import { type DerReader, readDer, TAG_SET } from "@tinsel/asn1";
import { fail, toHex } from "@tinsel/core";
import { type BundleLayout, readBundle, writeBundle } from "@tinsel/driver-esp32";
import { filterRoots } from "@tinsel/driver-esp32/csv";
import { sha256 } from "@tinsel/md";
import { type Certificate, toCertificates, toName } from "@tinsel/x509";
import { type Command, InvalidArgumentError } from "commander";
import { parseFile, readInput, writeOutput } from "../../files.ts";
import { count, note, report, UsageError } from "../../output.ts";
import { type CommonOptions, checkOutput, forbid, subcommand } from "./common.ts";

interface Options extends CommonOptions {
  readonly idf?: BundleLayout;
  readonly filter?: string;
}

/** The default of `CONFIG_MBEDTLS_CERTIFICATE_BUNDLE_MAX_CERTS`. */
const USUAL_LIMIT = 200;

function layoutOf(release: string): BundleLayout {
  const [, major, minor = "0"] = /^v?([4-9])(?:\.(\d+)(?:\.\d+)?)?$/.exec(release) ?? [];
  if (!major) throw new InvalidArgumentError("Give a release of ESP-IDF, such as 5.3 or 5.5.");
  return 100 * Number(major) + Number(minor) < 504 ? "5.3" : "5.5";
}

function listOf<T>(der: DerReader, read: () => T): T[] {
  const items: T[] = [];
  while (der.more) items.push(read());
  return items;
}

/** A name's DER as text, by way of RFC 4514's form for encoded values. */
function nameOf(subject: Uint8Array): string {
  const rdns = readDer(subject, (der) => {
    const attribute = (): string => `${der.oid()}=#${toHex(der.captured(() => der.contents())[1])}`;
    const rdn = (): string => listOf(der, () => der.sequence(attribute)).join("+");
    return der.sequence(() => listOf(der, () => der.nested(TAG_SET, rdn)));
  });
  return String(toName(rdns.join(",")));
}

function show(bundle: Uint8Array, options: Options): void {
  const { layout, roots } = readBundle(bundle);
  const shown = roots.map(({ subject, publicKeyInfo }) => ({
    subject: nameOf(subject),
    sha256: toHex(sha256(publicKeyInfo)),
  }));
  const title = `${count(roots.length, "root")} in ${bundle.length} bytes, in the layout of ESP-IDF ${layout}`;
  const lines = options.out ? [] : shown.map(({ subject }) => `  ${subject}`);
  report(options, { layout, bytes: bundle.length, roots: shown }, [title, ...lines].join("\n"));
}

function choose(paths: readonly string[], { filter }: Options): Certificate[] {
  if (!filter) return paths.flatMap((path) => parseFile(path, (file) => toCertificates(file)));
  const { certificates, missing } = filterRoots(
    paths.map((path) => readInput(path)),
    readInput(filter),
  );
  if (!certificates.length) fail("TINSEL_ERR_CSV", "The filter names none of these certificates.");
  for (const name of missing) note(`The filter names "${name}", which is not among the inputs.`);
  return certificates;
}

function make(paths: readonly string[], options: Options): void {
  checkOutput(options);
  const certificates = choose(paths, options);
  for (const { subject, ca, version, nameConstraints } of certificates) {
    const limit = nameConstraints ? "has name constraints" : !ca && version > 2 && "is not a CA";
    if (limit) note(`${subject} ${limit}, but in a bundle its key can vouch for any name.`);
  }
  if (certificates.length > USUAL_LIMIT) {
    note(`Raise CONFIG_MBEDTLS_CERTIFICATE_BUNDLE_MAX_CERTS to ${certificates.length}.`);
  }
  const bundle = writeBundle(certificates, { layout: options.idf });
  writeOutput(options.out, bundle, options);
  if (options.out !== "-") show(bundle, options);
}

/** `tinsel esp bundle`. */
export function addBundle(parent: Command): void {
  subcommand(parent, "bundle", "make a certificate bundle of certificate files, or show one")
    .argument("<files...>", "certificates with -o, and otherwise one bundle")
    .option("--idf <release>", "the release of ESP-IDF that will read it (default: 5.5)", layoutOf)
    .option("--filter <csv>", "keep only the roots that this list of ESP-IDF's names")
    .action((paths: string[], options: Options, command: Command) => {
      if (options.out) return make(paths, options);
      forbid(command, "needs -o FILE", "idf", "filter", "force");
      if (paths.length > 1) throw new UsageError("Add -o FILE to make a bundle of these files.");
      parseFile(paths[0], (file) => {
        if (Buffer.from(file).includes("-BEGIN "))
          throw new UsageError("Add -o FILE to make a bundle.");
        show(file, options);
      });
    });
}
