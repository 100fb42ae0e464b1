import { fail, printable } from "@tinsel/core";

/** Throws for an argument that the caller got wrong. */
export const badArgument = (message: string): never => fail("TINSEL_ERR_BAD_ARGUMENT", message);

/** Untrusted text in quotes, safe for a message. */
export const quoted = (text: string): string => `"${printable(String(text).slice(0, 64))}"`;

/** Returns `value` if it is a whole number from 0 to `max`. `what` names it in the error. */
export function checkUint(value: number, max: number, what: string): number {
  return Number.isInteger(value) && value >= 0 && value <= max
    ? value
    : badArgument(`${what} must be a whole number from 0 to ${max}.`);
}
