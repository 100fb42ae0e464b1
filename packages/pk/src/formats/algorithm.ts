// Which type of key and which curve an AlgorithmIdentifier names (RFC 3279, RFC 5480, RFC 8410).
import {
  type AlgorithmIdentifier,
  type DerElement,
  DerReader,
  derAlgorithm,
  derNull,
  derOid,
  hasNoParameters,
  readDer,
  TAG_BIT_STRING,
  TAG_SEQUENCE,
} from "@tinsel/asn1";
import { bytesToBigint } from "@tinsel/bignum";
import {
  MBEDTLS_ECP_C,
  MBEDTLS_PK_PARSE_EC_EXTENDED,
  MBEDTLS_RSA_C,
  TINSEL_ED25519,
} from "@tinsel/config";
import { equalBytes, fail } from "@tinsel/core";
import { type Curve, curveByOid, curves, writePoint } from "@tinsel/ecp";
import type { PublicKey } from "../types.ts";

const RSA = "1.2.840.113549.1.1.1";
const EC = "1.2.840.10045.2.1";
const ECDH_ONLY = "1.3.132.1.12";
const PRIME_FIELD = "1.2.840.10045.1.1";
const ED25519 = "1.3.101.112";

/** What an algorithm says of a key. */
export type KeyKind = Pick<PublicKey, "type" | "curve">;

/** Does a point stand in SEC 1's encoding, and a private key in SEC 1's structure? */
export const isSec1 = ({ curve }: KeyKind): boolean => !!curve && curve.type !== "montgomery";

/** Is `encoded` this point, in either of its forms? */
export const isPoint = (curve: Curve, point: Uint8Array, encoded: Uint8Array): boolean =>
  equalBytes(encoded, point) || equalBytes(encoded, writePoint(curve, point, "compressed"));

/** A `SpecifiedECDomain` (SEC 1, C.2) must be a known curve in every number. Others are not safe. */
function readSpecifiedCurve(der: DerReader): Curve | undefined {
  der.integer();
  const field = der.algorithm();
  if (field.oid !== PRIME_FIELD || !field.parameters) return undefined;
  const p = bytesToBigint(readDer(field.parameters.der, (prime) => prime.unsigned()));
  const [a, b] = der.sequence(() => {
    const coefficients = [der.octetString(), der.octetString()];
    if (der.more) der.skip(TAG_BIT_STRING);
    return coefficients.map(bytesToBigint);
  });
  const generator = der.octetString();
  const n = bytesToBigint(der.unsigned());
  const cofactor = der.more ? der.integer() : 1;
  return curves().find(
    (curve) =>
      cofactor === 1 &&
      Object.entries({ p, a, b, n }).every(
        ([name, value]) => curve.parameters[name as "p"] === value,
      ) &&
      isPoint(curve, curve.generator, generator),
  );
}

/** The curve of an `ECParameters`. */
export function readCurve(parameters: DerElement): Curve {
  const reader = new DerReader(parameters.der);
  const specified = MBEDTLS_PK_PARSE_EC_EXTENDED && parameters.tag === TAG_SEQUENCE;
  const oid = specified ? "" : reader.oid();
  const curve = specified
    ? readSpecifiedCurve(new DerReader(parameters.contents))
    : curveByOid(oid);
  return curve && isSec1({ type: "ec", curve })
    ? curve
    : fail(
        "MBEDTLS_ERR_PK_UNKNOWN_NAMED_CURVE",
        `This build has no curve ${oid || "with these parameters"}.`,
      );
}

/** The kind of key that an algorithm names. */
export function readKind(algorithm: AlgorithmIdentifier): KeyKind {
  const { oid, parameters } = algorithm;
  const given = (good: boolean, kind: KeyKind): KeyKind =>
    good ? kind : fail("MBEDTLS_ERR_PK_INVALID_ALG", "The key's algorithm has wrong parameters.");
  if (MBEDTLS_RSA_C && oid === RSA) return given(hasNoParameters(algorithm), { type: "rsa" });
  if (TINSEL_ED25519 && oid === ED25519) return given(!parameters, { type: "ed25519" });
  if (MBEDTLS_ECP_C) {
    if (oid === EC || oid === ECDH_ONLY) {
      return given(!!parameters, { type: "ec", curve: parameters && readCurve(parameters) });
    }
    const curve = curveByOid(oid);
    if (curve?.type === "montgomery") return given(!parameters, { type: "ec", curve });
  }
  return fail("MBEDTLS_ERR_PK_UNKNOWN_PK_ALG", `This build has no keys of the algorithm ${oid}.`);
}

/** The `AlgorithmIdentifier` for a kind of key. */
export function writeKind(kind: KeyKind): Uint8Array {
  if (kind.type === "rsa") return derAlgorithm(RSA, derNull());
  const oid = kind.curve?.oid ?? ED25519;
  return isSec1(kind) ? derAlgorithm(EC, derOid(oid)) : derAlgorithm(oid);
}
