/** The Mbed TLS or PSA name of a failure. `TINSEL_ERR_` is for what neither has a name for. */
export type ErrorCode = `MBEDTLS_ERR_${string}` | `PSA_ERROR_${string}` | `TINSEL_ERR_${string}`;

/** The one kind of error that Tinsel throws. Its message never holds a secret. */
export class TinselError extends Error {
  declare readonly code: ErrorCode;
  /** The lower-level failure, where there is one. */
  declare readonly cause?: unknown;

  constructor(code: ErrorCode, message: string, cause?: unknown) {
    super(message);
    this.name = "TinselError";
    this.code = code;
    if (cause !== undefined) this.cause = cause;
  }
}

/** Throws a {@link TinselError}. Being an expression, it fits after `??` and in a ternary. */
export function fail(code: ErrorCode, message: string, cause?: unknown): never {
  throw new TinselError(code, message, cause);
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
