import { type DerElement, parsing, readDer, TAG_EXPLICIT, TAG_SET } from "@tinsel/asn1";
import { type Clock, concat, EMPTY, equalBytes, fail, toBytes } from "@tinsel/core";
import type { Hash } from "@tinsel/md";
import type { PublicKey, SignatureAlgorithm } from "@tinsel/pk";
import { signatureAlgorithmOf } from "../parse/algorithm.ts";
import { toCertificates } from "../parse/certificate.ts";
import { dateText } from "../text.ts";
import type { Certificate } from "../types.ts";
import { timeOf } from "../verify/chain.ts";
import { titleOf } from "../verify/verdict.ts";
import { DATA, type SignedData, type Signer } from "./parse.ts";

const CONTENT_TYPE = "1.2.840.113549.1.9.3";
const MESSAGE_DIGEST = "1.2.840.113549.1.9.4";

/** Who must have signed what. */
export interface SignedDataOptions {
  /** The signer's certificate. Trusting it is up to the caller: see `verifyChain`. */
  readonly certificate: Certificate | string | Uint8Array;
  /** What was signed. Default: the content inside the message. */
  readonly data?: string | Uint8Array;
  /** In place of `data`: its digest under the signer's hash. */
  readonly digest?: Uint8Array;
  readonly now?: Clock;
}

/** Many signers give the key's OID where the signature's is due, so the key decides. */
function algorithmOf({ algorithm, hash }: Signer, { type }: PublicKey): SignatureAlgorithm {
  const named = signatureAlgorithmOf(algorithm);
  if (named?.scheme === "rsa-pss") return named;
  return type === "ed25519"
    ? { scheme: type }
    : { scheme: type === "rsa" ? "rsa-pkcs1" : "ecdsa", hash };
}

/** Do the signed attributes give this type and this digest, once each (RFC 5652, 11)? */
function attests({ der }: DerElement, contentType: string, digest: Uint8Array): boolean {
  return parsing("MBEDTLS_ERR_PKCS7_INVALID_SIGNER_INFO", "A signed attribute", () => {
    const attributes = readDer(der, (set) =>
      set.sequenceOf(
        () => set.sequence(() => ({ oid: set.oid(), values: set.contents(TAG_SET) })),
        TAG_EXPLICIT,
      ),
    );
    const only = (oid: string): Uint8Array => {
      const found = attributes.filter((it) => it.oid === oid);
      return found.length === 1 ? found[0].values : EMPTY;
    };
    return (
      readDer(only(CONTENT_TYPE), (it) => it.oid()) === contentType &&
      equalBytes(
        readDer(only(MESSAGE_DIGEST), (it) => it.octetString()),
        digest,
      )
    );
  });
}

function isGood(
  signer: Signer,
  key: PublicKey,
  contentType: string,
  digest: Uint8Array,
  data?: Uint8Array,
): boolean {
  const { signedAttributes, signature } = signer;
  const algorithm = algorithmOf(signer, key);
  if (signedAttributes) {
    // They are signed as a SET, not under the tag that they have here.
    const signed = concat([TAG_SET], signedAttributes.der.subarray(1));
    return (
      key.verify(algorithm, signed, signature) && attests(signedAttributes, contentType, digest)
    );
  }
  if (contentType !== DATA) return false;
  if (key.type !== "ed25519") return key.verifyHash(algorithm, digest, signature);
  return data !== undefined && key.verify(algorithm, data, signature);
}

/** Gives the signer whose signature this certificate's key made over the data, and otherwise throws. */
export function verifySignedData(message: SignedData, options: SignedDataOptions): Signer {
  const [certificate] = toCertificates(options.certificate);
  const { publicKey, notBefore, notAfter } = certificate;
  const { content, contentType } = message;
  const data = options.data === undefined ? content : toBytes(options.data);
  if (options.digest ? options.data !== undefined : !data) {
    fail("MBEDTLS_ERR_PKCS7_BAD_INPUT_DATA", "Pass either the signed `data` or its `digest`.");
  }
  const time = timeOf(options.now);
  if (time < +notBefore || time > +notAfter) {
    const period = `from ${dateText(notBefore)} to ${dateText(notAfter)} UTC`;
    fail(
      "MBEDTLS_ERR_PKCS7_CERT_DATE_INVALID",
      `The certificate ${titleOf(certificate)} is valid only ${period}.`,
    );
  }
  const digests = new Map<Hash, Uint8Array | undefined>();
  for (const { hash } of message.signers) {
    if (digests.has(hash)) continue;
    const digest = options.digest ?? hash(data ?? EMPTY);
    // Content that differs from what the caller checks must not come to look verified.
    const agrees =
      !content || (content === data && !options.digest) || equalBytes(hash(content), digest);
    digests.set(hash, agrees && digest.length === hash.size ? digest : undefined);
  }
  if (![...digests.values()].some(Boolean)) {
    fail(
      "MBEDTLS_ERR_PKCS7_VERIFY_FAIL",
      "The message has no signer, or is for other data or another hash.",
    );
  }
  const signer = message.signers.find((it) => {
    const digest = digests.get(it.hash);
    return digest && isGood(it, publicKey, contentType, digest, data);
  });
  const code = publicKey.type === "rsa" ? "RSA_VERIFY_FAILED" : "PKCS7_VERIFY_FAIL";
  return (
    signer ??
    fail(`MBEDTLS_ERR_${code}`, `The key of ${titleOf(certificate)} did not sign this data.`)
  );
}
