// Choosing an algorithm and signing, for a certificate, a request or a CRL.
import {
  type DerPart,
  derAlgorithm,
  derBitString,
  derExplicit,
  derInteger,
  derNull,
  derSequence,
  hashOid,
} from "@tinsel/asn1";
import { MBEDTLS_X509_RSASSA_PSS_SUPPORT } from "@tinsel/config";
import { type Random, type Task, wait } from "@tinsel/core";
import { type Hash, hashByName } from "@tinsel/md";
import {
  type PrivateKey,
  type PublicKey,
  type SignatureAlgorithm,
  samePublicKey,
} from "@tinsel/pk";
import { badInput, refuse } from "../errors.ts";
import { hashedAlgorithms } from "../parse/algorithm.ts";
import { ED25519, MGF1, RSASSA_PSS } from "../registry.ts";
import type { Certificate, KeyUsage, ParseOptions } from "../types.ts";
import { allowsKeyUsage } from "../verify/usage.ts";
import { titleOf } from "../verify/verdict.ts";

/** Who signs, and how. */
export interface SigningOptions {
  /** A key that signs asynchronously needs the `Async` form of the function. */
  readonly signer: PrivateKey;
  /** Default: SHA-256, or SHA-384 and SHA-512 for the curves of those strengths. */
  readonly hash?: Hash;
  /** For an RSA signer: sign with PSS in place of PKCS#1 v1.5. */
  readonly pss?: boolean;
  readonly random?: Random;
}

/** Reads back what was just written, whose every extension the caller has chosen. */
export const OWN_OUTPUT: ParseOptions = { copy: false, onExtension: () => true };

const defaultHash = (bits: number): Hash =>
  hashByName(`SHA${bits}`) ??
  hashByName("SHA256") ??
  badInput("This build has no SHA-256. Pass `hash`.");

/** The algorithm for these options, and its encoded identifier. */
function algorithmOf({
  signer,
  hash: chosen,
  pss,
}: SigningOptions): [SignatureAlgorithm, Uint8Array] {
  const { type, bits } = signer.publicKey;
  if (pss && type !== "rsa") badInput("`pss` needs an RSA signer.");
  if (type === "ed25519") {
    return chosen ? badInput("Ed25519 takes no hash.") : [{ scheme: type }, derAlgorithm(ED25519)];
  }
  const hash = chosen ?? defaultHash(type === "ec" ? Math.min(bits, 512) : 256);
  if (pss) {
    if (!MBEDTLS_X509_RSASSA_PSS_SUPPORT)
      refuse("FEATURE_UNAVAILABLE", "`pss` needs MBEDTLS_X509_RSASSA_PSS_SUPPORT.");
    const id = derAlgorithm(`${hashOid(hash.hashName)}`, derNull());
    const fields = [id, derAlgorithm(MGF1, id), derInteger(hash.size)];
    // DER leaves out defaults, which all three are under SHA-1.
    const parameters =
      hash.hashName === "SHA1" ? [] : fields.map((field, tag) => derExplicit(tag, field));
    return [
      { scheme: "rsa-pss", hash, saltLength: hash.size },
      derAlgorithm(RSASSA_PSS, derSequence(...parameters)),
    ];
  }
  const scheme = type === "rsa" ? "rsa-pkcs1" : "ecdsa";
  const [oid] =
    hashedAlgorithms().find((row) => row[1] === scheme && row[2].id === hash.id) ??
    refuse("INVALID_ALG", `There is no ${scheme} signature with ${hash.hashName}.`);
  return [{ scheme, hash }, derAlgorithm(oid, type === "rsa" && derNull())];
}

/** The same, but where the signer has a policy, what was left open is chosen to suit that. */
function permittedAlgorithm(options: SigningOptions): [SignatureAlgorithm, Uint8Array] {
  const usual = algorithmOf(options);
  const { signer } = options;
  if (!("hash" in usual[0]) || signer.canSign?.(usual[0]) !== false) return usual;
  const mayUsePss = MBEDTLS_X509_RSASSA_PSS_SUPPORT && signer.publicKey.type === "rsa";
  const paddings = mayUsePss && options.pss === undefined ? [false, true] : [options.pss];
  const strong = [256, 384, 512].flatMap((bits) => hashByName(`SHA${bits}`) ?? []);
  const others = paddings.flatMap((pss) =>
    (options.hash ? [options.hash] : strong).map((hash) => algorithmOf({ signer, hash, pss })),
  );
  return others.find(([algorithm]) => signer.canSign?.(algorithm)) ?? usual;
}

/** Signs the fields that `body` makes around the algorithm's identifier, and gives the whole. */
export function* signBody(
  options: SigningOptions,
  body: (algorithm: Uint8Array) => DerPart[],
): Task<Uint8Array> {
  const [algorithm, id] = permittedAlgorithm(options);
  const tbs = derSequence(...body(id));
  const signature = yield* wait(options.signer.sign(algorithm, tbs, { random: options.random }));
  return derSequence(tbs, id, derBitString(signature));
}

/** The signer's public key. It is an error for the signer to be something else, such as PEM text. */
export function signerKey(options: SigningOptions): PublicKey {
  return (
    options?.signer?.publicKey ?? badInput("`signer` must be a private key. See parsePrivateKey.")
  );
}

/** Refuses to sign what nobody could verify against this CA. */
export function checkIssuer(ca: Certificate, key: PublicKey, usage: KeyUsage): void {
  const title = `The issuer ${titleOf(ca)}`;
  if (!samePublicKey(ca.publicKey, key)) badInput(`${title} has another key than the signer's.`);
  if (!ca.ca && ca.version === 3) badInput(`${title} is not a CA.`);
  if (!allowsKeyUsage(ca, usage)) badInput(`${title} lacks ${usage} in its key usage.`);
}
