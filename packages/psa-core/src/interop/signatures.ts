// ECDSA signatures between PSA's form and DER. They go by size, so a driver's curve needs no code.

import { type DerReader, derInteger, derSequence, readDer } from "@tinsel/asn1";
import { checkBytes, concat, fail } from "@tinsel/core";
import { BITS_TO_BYTES, MAX_KEY_BITS } from "../encodings/index.ts";

const malformed = (message: string): never => fail("MBEDTLS_ERR_ASN1_INVALID_DATA", message);

function sizeOf(bits: number): number {
  return Number.isInteger(bits) && bits > 0 && bits <= MAX_KEY_BITS
    ? BITS_TO_BYTES(bits)
    : malformed("That is not the size of a curve.");
}

/** An ECDSA signature as X.509 and TLS have it, from `r` followed by `s` on a curve of this size. */
export function ecdsaRawToDer(bits: number, raw: Uint8Array): Uint8Array {
  const size = sizeOf(bits);
  if (checkBytes(raw, "The signature").length !== 2 * size)
    malformed(`The signature must have ${2 * size} bytes.`);
  const numbers = [raw.subarray(0, size), raw.subarray(size)];
  if (!numbers.every((number) => number.some(Boolean)))
    malformed("The signature has a zero in it.");
  return derSequence(...numbers.map((number) => derInteger(number)));
}

/** An ECDSA signature as PSA has it, from strict DER. */
export function ecdsaDerToRaw(bits: number, der: Uint8Array): Uint8Array {
  const size = sizeOf(bits);
  const padded = (number: Uint8Array): Uint8Array =>
    number.length <= size
      ? concat(new Uint8Array(size - number.length), number)
      : malformed(`A number in the signature has more than ${size} bytes.`);
  const read = (fields: DerReader): Uint8Array =>
    concat(padded(fields.unsigned()), padded(fields.unsigned()));
  return readDer(der, (outer) => outer.sequence(read), { strict: true });
}
