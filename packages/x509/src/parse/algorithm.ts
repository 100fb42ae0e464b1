import {
  type AlgorithmIdentifier,
  type DerReader,
  hashNameOfOid,
  hasNoParameters,
  readDer,
  TAG_EXPLICIT,
} from "@tinsel/asn1";
import {
  MBEDTLS_ECDSA_C,
  MBEDTLS_RSA_C,
  MBEDTLS_X509_RSASSA_PSS_SUPPORT,
  TINSEL_ED25519,
} from "@tinsel/config";
import { EMPTY } from "@tinsel/core";
import { type Hash, hashByName } from "@tinsel/md";
import type { SignatureAlgorithm } from "@tinsel/pk";
import { reading, refuse } from "../errors.ts";
import { ED25519, MGF1, RSASSA_PSS } from "../registry.ts";

type Row = readonly [oid: string, scheme: "ecdsa" | "rsa-pkcs1", hash: Hash];

const NOT_FOUND = "MBEDTLS_ERR_OID_NOT_FOUND";

const rows = (scheme: Row[1], branch: string, arcs: Record<string, number | string>): Row[] =>
  Object.entries(arcs).flatMap(([name, arc]): Row[] => {
    const hash = hashByName(name);
    return hash ? [[branch + arc, scheme, hash]] : [];
  });

let table: readonly Row[] | undefined;

/** The algorithms whose OID names the hash (RFC 3279, RFC 4055, RFC 5758). */
export function hashedAlgorithms(): readonly Row[] {
  table ??= [
    ...(MBEDTLS_RSA_C
      ? [
          ...rows("rsa-pkcs1", "1.2.840.113549.1.1.", {
            MD5: 4,
            SHA1: 5,
            SHA256: 11,
            SHA384: 12,
            SHA512: 13,
            SHA224: 14,
          }),
          ...rows("rsa-pkcs1", "1.3.14.3.2.", { SHA1: 29 }),
        ]
      : []),
    ...(MBEDTLS_ECDSA_C
      ? rows("ecdsa", "1.2.840.10045.4.", {
          SHA1: 1,
          SHA224: 3.1,
          SHA256: 3.2,
          SHA384: 3.3,
          SHA512: 3.4,
        })
      : []),
  ];
  return table;
}

/** The hash with this OID, if the build has it. */
export const hashOfOid = (oid: string): Hash | undefined => hashByName(hashNameOfOid(oid) ?? "");

const pssHash = (hash: Hash | undefined): Hash =>
  hash ?? refuse("INVALID_ALG", "RSA-PSS names a hash that this build lacks.", NOT_FOUND);

function readMessageHash(der: DerReader): Hash {
  const algorithm = der.algorithm();
  if (!hasNoParameters(algorithm)) {
    refuse("INVALID_ALG", "The hash of RSA-PSS has parameters.", "MBEDTLS_ERR_ASN1_INVALID_DATA");
  }
  return pssHash(hashOfOid(algorithm.oid));
}

function readMaskHash(der: DerReader): Hash {
  if (der.oid() !== MGF1) refuse("FEATURE_UNAVAILABLE", "RSA-PSS must use MGF1.", NOT_FOUND);
  return der.sequence(() => {
    const hash = pssHash(hashOfOid(der.oid()));
    if (der.more) der.null();
    return hash;
  });
}

/** `RSASSA-PSS-params` (RFC 4055, 3.1). */
function readPssParameters(der: DerReader): SignatureAlgorithm {
  const hash = der.optional(TAG_EXPLICIT, readMessageHash);
  const mgfHash = der.optional(TAG_EXPLICIT | 1, () => der.sequence(readMaskHash));
  const saltLength = der.optional(TAG_EXPLICIT | 2, () => der.integer()) ?? 20;
  const trailer = der.optional(TAG_EXPLICIT | 3, () => der.integer()) ?? 1;
  if (trailer !== 1) refuse("INVALID_ALG", "The trailer field of RSA-PSS must be 1.");
  const sha1 = hashByName("SHA1");
  return {
    scheme: "rsa-pss",
    hash: pssHash(hash ?? sha1),
    mgfHash: pssHash(mgfHash ?? sha1),
    saltLength,
  };
}

/** What an identifier means, or `undefined` if the build has no such algorithm. */
export function signatureAlgorithmOf(id: AlgorithmIdentifier): SignatureAlgorithm | undefined {
  if (MBEDTLS_X509_RSASSA_PSS_SUPPORT && id.oid === RSASSA_PSS) {
    return reading("ALG", "The RSA-PSS algorithm", () =>
      readDer(id.parameters?.der ?? EMPTY, (der) => der.sequence(readPssParameters)),
    );
  }
  const row = hashedAlgorithms().find(([oid]) => oid === id.oid);
  if (!row && !(TINSEL_ED25519 && id.oid === ED25519)) return undefined;
  if (!hasNoParameters(id)) refuse("INVALID_ALG", "The signature algorithm takes no parameters.");
  return row ? { scheme: row[1], hash: row[2] } : { scheme: "ed25519" };
}
