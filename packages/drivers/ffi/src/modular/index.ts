import { MBEDTLS_BIGNUM_C, MBEDTLS_RSA_C } from "@tinsel/config";
import type { ModularDriver } from "@tinsel/core";
import { power } from "./power.ts";
import { rsa } from "./rsa.ts";

/** Exponentiation for RSA, Diffie-Hellman and primality tests, and RSA's private operation. */
export function modularDriver(): ModularDriver {
  return { power: MBEDTLS_BIGNUM_C ? power : undefined, rsa: MBEDTLS_RSA_C ? rsa : undefined };
}
