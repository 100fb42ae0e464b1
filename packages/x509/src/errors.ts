import { parsing } from "@tinsel/asn1";
import { type ErrorCode, fail, TinselError } from "@tinsel/core";

type Fault =
  | "BAD_INPUT_DATA"
  | "CERT_VERIFY_FAILED"
  | "FATAL_ERROR"
  | "FEATURE_UNAVAILABLE"
  | "FILE_IO_ERROR"
  | "SIG_MISMATCH"
  | `INVALID_${Part}`
  | `UNKNOWN_${"SIG_ALG" | "VERSION"}`;

type Part = "ALG" | "DATE" | "EXTENSIONS" | "FORMAT" | "NAME" | "SERIAL" | "SIGNATURE" | "VERSION";

/** Throws an `MBEDTLS_ERR_X509_` error, paired with a low-level code where Mbed TLS has one. */
export function refuse(fault: Fault, message: string, low?: ErrorCode): never {
  return fail(`MBEDTLS_ERR_X509_${fault}`, message, low && new TinselError(low, message));
}

/** Runs `read`, and blames any ASN.1 error in it on this part of the structure. */
export function reading<T>(part: Part, what: string, read: () => T): T {
  return parsing(`MBEDTLS_ERR_X509_INVALID_${part}`, what, read);
}

/** Refuses what a caller passed. */
export function badInput(message: string): never {
  return refuse("BAD_INPUT_DATA", message);
}
