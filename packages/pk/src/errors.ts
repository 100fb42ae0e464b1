import { fail } from "@tinsel/core";

/** Refuses an argument. */
export function badInput(message: string): never {
  return fail("MBEDTLS_ERR_PK_BAD_INPUT_DATA", message);
}

/** Refuses a file. */
export function invalidFormat(message: string, cause?: unknown): never {
  return fail("MBEDTLS_ERR_PK_KEY_INVALID_FORMAT", message, cause);
}

/** Refuses what only another build can do. */
export function lacking(what: string, option: string): never {
  return fail("MBEDTLS_ERR_PK_FEATURE_UNAVAILABLE", `This build lacks ${what}. Define ${option}.`);
}

/** Refuses an operation that is for another kind of key. */
export function mismatch(key: string, operation: string): never {
  return fail("MBEDTLS_ERR_PK_TYPE_MISMATCH", `A key of type ${key} cannot do ${operation}.`);
}
