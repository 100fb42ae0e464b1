import { fail } from "@tinsel/core";

/** Refuses an argument. */
export function badInput(message: string): never {
  return fail("MBEDTLS_ERR_RSA_BAD_INPUT_DATA", message);
}

/** Refuses a key unless the condition, or mask, holds. `problem` completes "The RSA key ...". */
export function checkKey(condition: boolean | number, problem: string): void {
  if (!condition) fail("MBEDTLS_ERR_RSA_KEY_CHECK_FAILED", `The RSA key ${problem}.`);
}
