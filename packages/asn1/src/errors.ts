import { type ErrorCode, fail, TinselError } from "@tinsel/core";

type Fault =
  "OUT_OF_DATA" | "UNEXPECTED_TAG" | "INVALID_LENGTH" | "LENGTH_MISMATCH" | "INVALID_DATA";

/** Throws the `MBEDTLS_ERR_ASN1_` error of this name. */
export function malformed(fault: Fault, message: string): never {
  return fail(`MBEDTLS_ERR_ASN1_${fault}`, message);
}

/**
 * Runs `read`, and makes an ASN.1 error from it the `cause` of an error with this `code`. Other
 * errors pass unchanged, so the innermost `parsing` decides. `what` starts a sentence: "The key".
 */
export function parsing<T>(code: ErrorCode, what: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof TinselError && error.code.startsWith("MBEDTLS_ERR_ASN1_")) {
      fail(code, `${what} is malformed. ${error.message}`, error);
    }
    throw error;
  }
}
