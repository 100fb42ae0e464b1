// Tinsel only reads PKCS#7, so the samples are put together here (RFC 5652, 5).
import {
  derAlgorithm,
  derElement,
  derExplicit,
  derInteger,
  derOctetString,
  derOid,
  derSequence,
  derSet,
  TAG_CONTEXT,
  TAG_EXPLICIT,
  TAG_INTEGER,
} from "@tinsel/asn1";
import { EMPTY, type Random, toUtf8 } from "@tinsel/core";
import { sha256 } from "@tinsel/md";
import type { SignatureAlgorithm } from "@tinsel/pk";
import type { Crl } from "@tinsel/x509";
import type { Identity } from "./pki.ts";

const DATA = "1.2.840.113549.1.7.1";
const SIGNED_DATA = "1.2.840.113549.1.7.2";
const CONTENT_TYPE = "1.2.840.113549.1.9.3";
const MESSAGE_DIGEST = "1.2.840.113549.1.9.4";
const SHA256 = "2.16.840.1.101.3.4.2.1";

const SCHEMES: Readonly<Record<string, readonly [string, SignatureAlgorithm]>> = {
  rsa: ["1.2.840.113549.1.1.1", { scheme: "rsa-pkcs1", hash: sha256 }],
  ec: ["1.2.840.10045.4.3.2", { scheme: "ecdsa", hash: sha256 }],
  ed25519: ["1.3.101.112", { scheme: "ed25519" }],
};

/** What every sample signs. */
export const CONTENT: Uint8Array = toUtf8("firmware");

/**
 * With a CRL: a message with content, attributes and a key identifier. Without one: a bare, detached
 * signature that names its certificate by serial number.
 */
export function signedData({ cert, key }: Identity, random: Random, crl?: Crl): Uint8Array {
  const [oid, algorithm] = SCHEMES[key.publicKey.type];
  const attributes = [
    derSequence(derOid(CONTENT_TYPE), derSet([derOid(DATA)])),
    derSequence(derOid(MESSAGE_DIGEST), derSet([derOctetString(sha256(CONTENT))])),
  ];
  const signer = derSequence(
    derInteger(crl ? 3 : 1),
    crl
      ? derElement(TAG_CONTEXT, [cert.subjectKeyId ?? EMPTY])
      : derSequence(cert.issuer.der, derElement(TAG_INTEGER, [cert.serialNumber])),
    derAlgorithm(SHA256),
    crl && derSet(attributes, TAG_EXPLICIT),
    derAlgorithm(oid),
    derOctetString(key.sign(algorithm, crl ? derSet(attributes) : CONTENT, { random })),
  );
  const fields = derSequence(
    derInteger(1),
    derSet([derAlgorithm(SHA256)]),
    derSequence(derOid(DATA), crl && derExplicit(0, derOctetString(CONTENT))),
    crl && derExplicit(0, cert.der),
    crl && derExplicit(1, crl.der),
    derSet([signer]),
  );
  return derSequence(derOid(SIGNED_DATA), derExplicit(0, fields));
}
