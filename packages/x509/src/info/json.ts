import { isBytes, toHex } from "@tinsel/core";
import { type Hash, hashByName } from "@tinsel/md";
import { badInput } from "../errors.ts";
import type { Certificate, CertificateRequest, Crl } from "../types.ts";
import { algorithmInfo } from "./words.ts";

/** What JSON can hold. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** The hash of a certificate's DER, by default SHA-256. */
export function fingerprint(
  { der }: { readonly der: Uint8Array },
  hash: Hash | undefined = hashByName("SHA256"),
): Uint8Array {
  return (hash ?? badInput("This build has no SHA-256. Pass a hash."))(der);
}

/**
 * The fields of a certificate, a request or a CRL as plain data: names as text, dates in ISO 8601
 * and bytes in hexadecimal. The SHA-256 `fingerprint` stands in for the DER.
 */
export function toJson(object: Certificate | CertificateRequest | Crl): { [key: string]: Json } {
  const key = object.kind === "crl" ? undefined : object.publicKey;
  const fields = {
    ...object,
    der: undefined,
    tbs: undefined,
    signatureAlgorithm: algorithmInfo(object.signatureAlgorithm),
    publicKey: key && { type: key.type, bits: key.bits, curve: key.curve?.name },
    fingerprint: hashByName("SHA256")?.(object.der),
  };
  // `this[name]` is the value before any `toJSON`, which a `Buffer` has.
  function bytesAsHex(this: Record<string, unknown>, name: string, value: unknown): unknown {
    const original = this[name];
    return isBytes(original) ? toHex(original) : value;
  }
  return JSON.parse(JSON.stringify(fields, bytesAsHex));
}
