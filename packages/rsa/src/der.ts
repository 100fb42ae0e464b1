// The key structures of PKCS#1 (RFC 8017, A.1).
import { DerReader, derInteger, derSequence, TAG_SEQUENCE } from "@tinsel/asn1";
import { wipe } from "@tinsel/core";
import { badInput } from "./errors.ts";
import { PART_NAMES } from "./parts.ts";
import { createPrivateKey, type RsaPrivateKey } from "./private-key.ts";
import { createPublicKey, type RsaPublicKey } from "./public-key.ts";

function fieldsOf(der: Uint8Array): DerReader {
  const outer = new DerReader(der);
  const fields = new DerReader(outer.contents(TAG_SEQUENCE));
  return outer.more ? badInput("There is data after the RSA key.") : fields;
}

function positive(fields: DerReader): Uint8Array {
  const number = fields.unsigned();
  return number.length ? number : badInput("The RSA key has a zero in it.");
}

function checkOdd(...numbers: Uint8Array[]): void {
  if (numbers.some((number) => !(number[number.length - 1] & 1))) {
    badInput("The RSA key has an even modulus or exponent.");
  }
}

/** Reads an `RSAPublicKey` in DER. */
export function readPublicKey(der: Uint8Array): RsaPublicKey {
  const fields = fieldsOf(der);
  const [n, e] = [positive(fields), positive(fields)];
  checkOdd(n, e);
  fields.end();
  return createPublicKey({ n, e });
}

/** Reads an `RSAPrivateKey` in DER, and checks its numbers against each other. */
export function readPrivateKey(der: Uint8Array): RsaPrivateKey {
  const fields = fieldsOf(der);
  if (fields.integer() !== 0) badInput("RSA keys with more than two primes are not supported.");
  const parts = Object.fromEntries(PART_NAMES.map((name) => [name, positive(fields)]));
  checkOdd(parts.n, parts.e);
  fields.end();
  return createPrivateKey(parts);
}

/** An `RSAPublicKey` in DER. */
export function writePublicKey({ n, e }: Pick<RsaPublicKey, "n" | "e">): Uint8Array {
  return derSequence(derInteger(n), derInteger(e));
}

/** An `RSAPrivateKey` in DER. */
export function writePrivateKey(key: RsaPrivateKey): Uint8Array {
  const parts = key.exportParts();
  const integers = PART_NAMES.map((name) => derInteger(parts[name]));
  const der = derSequence(derInteger(0), ...integers);
  wipe(...integers, ...Object.values(parts));
  return der;
}
