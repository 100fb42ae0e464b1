import { fail, messageOf, TinselError } from "@tinsel/core";
import * as Alert from "./wire/alert-types.ts";

/** A failure of a connection. `alert` is the alert that was sent or received for it, if any. */
export type TlsError = TinselError & { alert?: number };

/** The Mbed TLS error that goes with each alert that we send, where it is no HANDSHAKE_FAILURE. */
const CODES: Readonly<Record<number, string>> = {
  10: "UNEXPECTED_MESSAGE",
  20: "INVALID_MAC",
  22: "INVALID_RECORD",
  47: "ILLEGAL_PARAMETER",
  50: "DECODE_ERROR",
  70: "BAD_PROTOCOL_VERSION",
  110: "UNSUPPORTED_EXTENSION",
  115: "UNKNOWN_IDENTITY",
};

/** An error with the code `MBEDTLS_ERR_SSL_<code>`. */
export function sslError(code: string, message: string, alert?: number, cause?: unknown): TlsError {
  return Object.assign(new TinselError(`MBEDTLS_ERR_SSL_${code}`, message, cause), { alert });
}

/** Ends the connection with a fatal alert. */
export function abort(alert: number, message: string, code?: string, cause?: unknown): never {
  throw sslError(code ?? CODES[alert] ?? "HANDSHAKE_FAILURE", message, alert, cause);
}

/** The peer sent `what`, which is well-formed but not allowed. */
export function illegal(what: string, cause?: unknown): never {
  return abort(Alert.ILLEGAL_PARAMETER, `The peer sent ${what}.`, undefined, cause);
}

/** The peer sent `what` at the wrong time. */
export function unexpected(what: string): never {
  return abort(Alert.UNEXPECTED_MESSAGE, `The peer sent ${what}.`);
}

/** The options are at fault. */
export function badConfig(message: string): never {
  return fail("MBEDTLS_ERR_SSL_BAD_CONFIG", message);
}

/** The caller is at fault. */
export function badCall(message: string): never {
  return fail("MBEDTLS_ERR_SSL_BAD_INPUT_DATA", message);
}

/** Whatever a handshake or a callback threw, as the error to report. */
export function toTlsError(error: unknown): TlsError {
  return error instanceof TinselError
    ? error
    : sslError("INTERNAL_ERROR", `A callback failed: ${messageOf(error)}`, undefined, error);
}

/** Checks a numeric option. */
export function inRange(name: string, value: number, min: number, max: number = 2 ** 31): number {
  return Number.isInteger(value) && value >= min && value <= max
    ? value
    : badConfig(`${name} must be an integer from ${min} to ${max}.`);
}

/** Calls the application where there is nobody left to tell if that throws. */
export function quietly(call: () => unknown): void {
  try {
    call();
  } catch {
    // What it concerns has already ended, and nothing else may be ended for it.
  }
}
