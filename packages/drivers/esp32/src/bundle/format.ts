// ESP-IDF's certificate bundle: the name and the key of each root, sorted by name. Up to 5.3 a count
// comes first and numbers are big-endian. From 5.4 a table of offsets does, and they are little-endian.
import { checkBytes, concat, concatAll, dataView, fail, uintToBytes } from "@tinsel/core";
import { type CertificateInput, toCertificates } from "@tinsel/x509";
import { isBlank, littleEndian } from "../bytes.ts";
import { badArgument, checkUint } from "../errors.ts";

/** A layout, by a release of ESP-IDF that has it. */
export type BundleLayout = "5.3" | "5.5";

/** All that a bundle keeps of a root. */
export interface BundleRoot {
  /** The DER of its name. */
  readonly subject: Uint8Array;
  /** The DER of its `SubjectPublicKeyInfo`. */
  readonly publicKeyInfo: Uint8Array;
}

/** The contents of a bundle. */
export interface CertificateBundle {
  readonly layout: BundleLayout;
  /** In order of `subject`. Their bytes are views of the bundle, and have not been parsed. */
  readonly roots: readonly BundleRoot[];
}

const MAX_ROOTS = 0xffff;
const SEQUENCE = 0x30;

/** The order of `memcmp`. */
export function compareNames(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, i) => byte !== b[i]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}

/** Makes a bundle as ESP-IDF's `gen_crt_bundle.py` does. The default layout is that of 5.5. */
export function writeBundle(
  certificates: CertificateInput,
  { layout = "5.5" }: { readonly layout?: BundleLayout } = {},
): Uint8Array {
  if (layout !== "5.3" && layout !== "5.5") badArgument('The layout is "5.3" or "5.5".');
  const encode = layout === "5.3" ? uintToBytes : littleEndian;
  const lengthOf = ({ length }: Uint8Array): Uint8Array =>
    encode(checkUint(length, 0xffff, "The length of a name or key"), 2);
  const records = [...toCertificates(certificates)]
    .sort((a, b) => compareNames(a.subject.der, b.subject.der))
    .map(({ subject: { der }, publicKeyInfo }) =>
      concat(lengthOf(der), lengthOf(publicKeyInfo), der, publicKeyInfo),
    );
  if (!records.length || records.length > MAX_ROOTS) {
    badArgument(`A bundle holds from 1 to ${MAX_ROOTS} certificates, not ${records.length}.`);
  }
  if (layout === "5.3") return concatAll([encode(records.length, 2), ...records]);
  let end = 4 * records.length;
  const offsets = records.map(({ length }) => {
    end += length;
    return encode(end - length, 4);
  });
  return concatAll([...offsets, ...records]);
}

/** The roots, if the lengths of this layout account for the whole bundle. */
function rootsIn(bundle: Uint8Array, layout: BundleLayout): BundleRoot[] | undefined {
  if (bundle.length < 4) return undefined;
  const view = dataView(bundle);
  const indexed = layout === "5.5";
  let at = indexed ? view.getUint32(0, true) : 2;
  const count = indexed ? at / 4 : view.getUint16(0);
  if (!count || count % 1 || count > MAX_ROOTS) return undefined;
  const roots: BundleRoot[] = [];
  for (let i = 0; i < count; i++) {
    if (at + 4 > bundle.length || (indexed && view.getUint32(4 * i, true) !== at)) return undefined;
    const name = at + 4;
    const key = name + view.getUint16(at, indexed);
    at = key + view.getUint16(at + 2, indexed);
    const root = { subject: bundle.subarray(name, key), publicKeyInfo: bundle.subarray(key, at) };
    if (root.subject[0] !== SEQUENCE || root.publicKeyInfo[0] !== SEQUENCE) return undefined;
    roots.push(root);
  }
  return at <= bundle.length && isBlank(bundle.subarray(at)) ? roots : undefined;
}

/** Reads a bundle of either layout, which erased flash may follow. */
export function readBundle(bundle: Uint8Array): CertificateBundle {
  const refuse = (why: string): never => fail("MBEDTLS_ERR_X509_INVALID_FORMAT", why);
  for (const layout of ["5.5", "5.3"] as const) {
    const roots = rootsIn(checkBytes(bundle, "The bundle"), layout);
    if (!roots) continue;
    if (roots.some((root, i) => i > 0 && compareNames(roots[i - 1].subject, root.subject) > 0)) {
      refuse("The certificate bundle is damaged: its names are out of order.");
    }
    return { layout, roots };
  }
  return refuse("This is not an ESP-IDF certificate bundle, or it is damaged or cut short.");
}
