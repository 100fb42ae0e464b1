// asn1 sits below md, so hashes go by their `hashName` here.

const RSA_DIGESTS = "1.2.840.113549.2.";
const NIST_HASHES = "2.16.840.1.101.3.4.2.";

/** A hash's name, its OID and its HMAC's OID (RFC 8017, RFC 8018, RFC 3370 and NIST's register). */
type Row = readonly [name: string, digest: string, hmac?: string];

const rows = (): readonly Row[] => [
  ["MD5", `${RSA_DIGESTS}5`],
  ["RIPEMD160", "1.3.36.3.2.1", "1.3.6.1.5.5.8.1.4"],
  ["SHA1", "1.3.14.3.2.26", `${RSA_DIGESTS}7`],
  ...[224, 256, 384, 512].flatMap((bits, i): Row[] => [
    [`SHA${bits}`, NIST_HASHES + (i || 4), RSA_DIGESTS + (8 + i)],
    [`SHA3-${bits}`, NIST_HASHES + (7 + i), NIST_HASHES + (13 + i)],
  ]),
];

let table: readonly Row[] | undefined;

function lookUp(from: number, value: string, to: number): string | undefined {
  table ??= rows();
  return table.find((row) => row[from] === value)?.[to];
}

/** The OID of the hash with this name, such as `"SHA256"`. */
export const hashOid = (hashName: string): string | undefined => lookUp(0, hashName, 1);

/** The name of the hash with this OID. */
export const hashNameOfOid = (oid: string): string | undefined => lookUp(1, oid, 0);

/** The OID of HMAC over the hash with this name. */
export const hmacOid = (hashName: string): string | undefined => lookUp(0, hashName, 2);

/** The name of the hash under the HMAC with this OID. */
export const hashNameOfHmacOid = (oid: string): string | undefined => lookUp(2, oid, 0);
