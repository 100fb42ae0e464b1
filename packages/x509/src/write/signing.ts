// What writing a certificate, a request and a CRL have in common.
import {
  type DerPart,
  derAlgorithm,
  derBitString,
  derElement,
  derExplicit,
  derInteger,
  derNull,
  derSequence,
  hashOid,
  readDer,
  TAG_GENERALIZED_TIME,
  TAG_UTC_TIME,
} from "@tinsel/asn1";
import { MBEDTLS_X509_RSASSA_PSS_SUPPORT } from "@tinsel/config";
import { fromHex, type Random, type Task, toUtf8, wait } from "@tinsel/core";
import { type Hash, hashByName, hashes } from "@tinsel/md";
import {
  type PrivateKey,
  type PublicKey,
  type SignatureAlgorithm,
  samePublicKey,
  writePublicKey,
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

/** One day in milliseconds. */
export const DAY = 86_400_000;

/** How far back validity starts by default, for peers whose clocks are a little behind. */
export const CLOCK_SKEW = 300_000;

const MAX_SERIAL = 20;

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

/** A `SubjectPublicKeyInfo`. */
export const encodeKey = (key: PublicKey): Uint8Array => writePublicKey(key, { format: "der" });

/** The SHA-1 of a key's bits (RFC 5280, 4.2.1.2), or without SHA-1 as much of another hash (RFC 7093). */
export function keyIdOf(key: PublicKey): Uint8Array {
  const bits = readDer(encodeKey(key), (der) =>
    der.sequence(() => {
      der.skip();
      return der.bitStringBytes();
    }),
  );
  return (hashByName("SHA1") ?? hashByName("SHA256") ?? hashes()[0])(bits).subarray(0, 20);
}

/** A number that is not negative: itself, or its big-endian bytes. */
export type Serial = number | bigint | Uint8Array;

/** An INTEGER of at most 20 bytes, as serial numbers and CRL numbers are (RFC 5280, 4.1.2.2). */
export function encodeSerial(serial: Serial): Uint8Array {
  const isBig = typeof serial === "bigint";
  if (isBig && serial < 0) badInput("A serial number cannot be negative.");
  const der = derInteger(isBig ? fromHex(serial.toString(16).replace(/^.(..)*$/, "0$&")) : serial);
  return der.length > MAX_SERIAL + 2
    ? badInput(`A serial number has at most ${MAX_SERIAL} bytes.`)
    : der;
}

/** A `Time`: UTCTime through 2049, and GeneralizedTime for other years (RFC 5280, 4.1.2.5). */
export function encodeTime(time: Date | number): Uint8Array {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999))
    badInput("A date must be valid, and no later than the year 9999.");
  const short = year >= 1950 && year < 2050;
  const digits = date
    .toISOString()
    .replace(/\D/g, "")
    .slice(short ? 2 : 0, 14);
  return derElement(short ? TAG_UTC_TIME : TAG_GENERALIZED_TIME, [toUtf8(`${digits}Z`)]);
}
