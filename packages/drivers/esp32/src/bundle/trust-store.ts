import { readDer } from "@tinsel/asn1";
import { EMPTY, TinselError } from "@tinsel/core";
import { readPublicKeyInfo } from "@tinsel/pk";
import type { BundleProblem, Certificate, TrustStore } from "@tinsel/x509";
import { type BundleRoot, compareNames, readBundle } from "./format.ts";

/** The date that stands for no expiry (RFC 5280, 4.1.2.5). */
const NEVER = 253402300799000;

/** The place of the first root whose name is not before this one. */
function lowerBound(roots: readonly BundleRoot[], name: Uint8Array): number {
  let [low, high] = [0, roots.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareNames(roots[middle].subject, name) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A bare trust anchor (RFC 5280, 6.1.1 d) in the shape of a certificate. It has no encoding. */
function anchorOf({ publicKeyInfo }: BundleRoot, child: Certificate): Certificate {
  return {
    kind: "certificate",
    version: 3,
    ca: true,
    subject: child.issuer,
    issuer: child.issuer,
    publicKey: readDer(publicKeyInfo, readPublicKeyInfo),
    publicKeyInfo,
    notBefore: new Date(0),
    notAfter: new Date(NEVER),
    // Nothing reads a trusted root's own signature.
    signatureAlgorithm: child.signatureAlgorithm,
    signature: EMPTY,
    serialNumber: EMPTY,
    der: EMPTY,
    tbs: EMPTY,
    extensions: [],
  };
}

/**
 * A bundle as the `ca` of `x509` and `ssl`. A look-up is a binary search, and parses only the keys
 * under the name that it finds. The bundle is not copied, and must not change. In `problems`, a
 * `line` is a root's place in the bundle.
 */
export function bundleTrustStore(bundle: Uint8Array): TrustStore {
  const { roots } = readBundle(bundle);
  const problems: BundleProblem[] = [];
  function find(child: Certificate): Certificate[] {
    const name = child.issuer.der;
    const found: Certificate[] = [];
    for (let index = lowerBound(roots, name); index < roots.length; index++) {
      if (compareNames(roots[index].subject, name)) break;
      try {
        found.push(anchorOf(roots[index], child));
      } catch (error) {
        // A key of a kind that this build lacks must not end the search for another path.
        if (!(error instanceof TinselError)) throw error;
        const line = index + 1;
        if (!problems.some((known) => known.line === line)) problems.push({ line, error });
      }
    }
    return found;
  }
  return { find, problems };
}
