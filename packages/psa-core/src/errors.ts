import { type ErrorCode, fail, messageOf, TinselError } from "@tinsel/core";

/** A type, algorithm or id, as the specification writes it. */
export const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

export const invalid = (message: string): never => fail("PSA_ERROR_INVALID_ARGUMENT", message);

export const badState = (message: string): never => fail("PSA_ERROR_BAD_STATE", message);

export const notPermitted = (message: string): never => fail("PSA_ERROR_NOT_PERMITTED", message);

/** `what` is the subject: "The key type 0x2406". */
export const unsupported = (what: string): never =>
  fail("PSA_ERROR_NOT_SUPPORTED", `${what} is not supported by this build or its drivers.`);

export const unsupportedAlgorithm = (algorithm: number): never =>
  unsupported(`The algorithm ${hex(algorithm)}`);

export const unfit = (type: number, algorithm: number): never =>
  invalid(`The algorithm ${hex(algorithm)} cannot use a key of type ${hex(type)}.`);

/** Throws unless `valid` is `true`. `what` names the thing that was checked: "The MAC". */
export function checkValid(valid: boolean, what: string): void {
  if (valid !== true) fail("PSA_ERROR_INVALID_SIGNATURE", `${what} is wrong.`);
}

/** Returns `value` if it is a whole number from 0 to `most`. */
export function checkUint(value: number, what: string, most = 0xffffffff): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  return invalid(`${what} must be a whole number from 0 to ${most}.`);
}

/** Throws unless the algorithm is of the kind that a call takes. `kind` names it: "a MAC". */
export function checkKind(algorithm: number, is: (value: number) => boolean, kind: string): void {
  if (!is(checkUint(algorithm, "The algorithm"))) {
    invalid(`The algorithm ${hex(algorithm)} is not ${kind}.`);
  }
}

/** Is this an error with one of these codes? */
export const hasCode = (error: unknown, ...codes: ErrorCode[]): boolean =>
  error instanceof TinselError && codes.includes(error.code);

/** The result of `action`, or `undefined` if it throws this code. */
export function unless<T>(code: ErrorCode, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (hasCode(error, code)) return undefined;
    throw error;
  }
}

const pkErrors = /* @__PURE__ */ new WeakSet<TinselError>();

/** Throws with a code that is to stay as it is: what stands in for pk reports as pk does. */
export function failAsPk(code: ErrorCode, message: string, cause?: unknown): never {
  const error = new TinselError(code, message, cause);
  pkErrors.add(error);
  throw error;
}

/** What the primitives' codes mean in PSA's terms. Any other is a fault in the input. */
const STATUSES: readonly (readonly [RegExp, ErrorCode])[] = [
  [/AUTH_FAILED/, "PSA_ERROR_INVALID_SIGNATURE"],
  [/INVALID_PADDING/, "PSA_ERROR_INVALID_PADDING"],
  [/ENTROPY|RANDOM_FAILED|RNG_FAILED/, "PSA_ERROR_INSUFFICIENT_ENTROPY"],
  [/UNAVAILABLE|UNSUPPORTED|NO_ENGINE/, "PSA_ERROR_NOT_SUPPORTED"],
  [/DISPOSED/, "PSA_ERROR_BAD_STATE"],
];

/** Whatever was thrown, as an error with a PSA status. */
export function toStatus(error: unknown): TinselError {
  if (!(error instanceof TinselError)) {
    return new TinselError("PSA_ERROR_GENERIC_ERROR", messageOf(error), error);
  }
  if (/^PSA_|WOULD_BLOCK/.test(error.code) || pkErrors.has(error)) return error;
  const status = STATUSES.find(([pattern]) => pattern.test(error.code))?.[1];
  return new TinselError(status ?? "PSA_ERROR_INVALID_ARGUMENT", error.message, error);
}
