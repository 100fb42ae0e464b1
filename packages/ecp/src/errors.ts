import { fail } from "@tinsel/core";

/** The input has the wrong form. */
export const badInput = (message: string): never => fail("MBEDTLS_ERR_ECP_BAD_INPUT_DATA", message);

/** The input has the form of a key, but is none. */
export const invalidKey = (message: string): never => fail("MBEDTLS_ERR_ECP_INVALID_KEY", message);

/** This build, or this curve, cannot do it. */
export const unavailable = (message: string): never =>
  fail("MBEDTLS_ERR_ECP_FEATURE_UNAVAILABLE", message);

/** A key was used after its secret was wiped. */
export const disposed = (): never => fail("TINSEL_ERR_DISPOSED", "This key was disposed.");

/** An `_ALT` option has taken the built-in code away. */
export const needsDriver = (what: string): never =>
  fail("TINSEL_ERR_NO_ENGINE", `This build leaves ${what} to a driver. Install one.`);
