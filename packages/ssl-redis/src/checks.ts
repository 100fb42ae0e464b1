import { fail } from "@tinsel/core";

/** Refuses the caller's options. */
export function badOption(message: string): never {
  return fail("MBEDTLS_ERR_SSL_BAD_CONFIG", message);
}

/** `value`, if it is a whole number from 1 to `max`. */
export function upTo(name: string, value: number, max: number): number {
  return Number.isInteger(value) && value >= 1 && value <= max
    ? value
    : badOption(`${name} must be a whole number from 1 to ${max}.`);
}
