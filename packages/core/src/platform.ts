import { MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES, MBEDTLS_NO_PLATFORM_ENTROPY } from "@tinsel/config";
import { fail } from "./errors.ts";

/** Gives `length` unpredictable bytes in a new array, or throws. */
export type Random = (length: number) => Uint8Array;

/** Gives the time in milliseconds since 1970. */
export type Clock = () => number;

/** What stands in for the host's randomness and clock wherever a call is given none. */
export interface Platform {
  readonly random?: Random;
  readonly now?: Clock;
}

interface WebCrypto {
  crypto?: { getRandomValues(bytes: Uint8Array): unknown };
}

/** The most that `getRandomValues` gives at once. */
const QUOTA = 65536;

let platform: Platform = {};

/** Replaces the default randomness and clock. A host without `crypto.getRandomValues` needs it. */
export function setPlatform(replacements: Platform): void {
  platform = replacements;
}

/** The host's generator, if it has one and the build may use it. */
export function hostRandom(): Random | undefined {
  if (MBEDTLS_NO_PLATFORM_ENTROPY || MBEDTLS_NO_DEFAULT_ENTROPY_SOURCES) return undefined;
  return (globalThis as WebCrypto).crypto?.getRandomValues && fromWebCrypto;
}

function fromWebCrypto(length: number): Uint8Array {
  const { crypto } = globalThis as WebCrypto as Required<WebCrypto>;
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i += QUOTA) {
    crypto.getRandomValues(length > QUOTA ? bytes.subarray(i, i + QUOTA) : bytes);
  }
  return bytes;
}

/** Random bytes from the platform's generator, else the host's. With neither, it throws. */
export function defaultRandom(length: number): Uint8Array {
  const random =
    platform.random ??
    hostRandom() ??
    fail(
      "MBEDTLS_ERR_ENTROPY_NO_SOURCES_DEFINED",
      "There is no source of randomness. Pass `random`, or call setPlatform({ random }).",
    );
  return random(length);
}

/** The time by the platform's clock, else the host's. */
export function defaultClock(): number {
  return (platform.now ?? Date.now)();
}
