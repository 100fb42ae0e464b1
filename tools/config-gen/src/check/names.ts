import { catalogue, foreignOptions, synonyms } from "@tinsel/config/catalogue";
import { distance } from "fastest-levenshtein";

/** The option that says a driver provides a mechanism. */
export const accelerator = (want: string): string =>
  want.replace("PSA_WANT_", "MBEDTLS_PSA_ACCEL_");

/** Whether a name is `MBEDTLS_PSA_ACCEL_` and a mechanism. */
export function isAccelerator(name: string): boolean {
  return (
    name.startsWith("MBEDTLS_PSA_ACCEL_") &&
    catalogue.has(name.replace("MBEDTLS_PSA_ACCEL_", "PSA_WANT_"))
  );
}

/** Whether a name is an option of any version of Mbed TLS, or of Tinsel. */
export function isKnown(name: string): boolean {
  return (
    catalogue.has(name) ||
    foreignOptions.has(name) ||
    Object.hasOwn(synonyms, name) ||
    isAccelerator(name)
  );
}

const MAX_NAME = 100;

/** Edit distance, in which two swapped letters are one slip. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

/** The candidate that a name was most likely meant to be, if any is near. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const core = (text: string): string =>
    text
      .toUpperCase()
      .replace(/^MBED_?TLS_/, "")
      .replace(/_C$|_ENABLED$/, "");
  const wanted = name.slice(0, MAX_NAME).toUpperCase();
  let best: string | undefined;
  let least = Math.min(4, 1 + core(wanted).length / 4);
  for (const candidate of candidates) {
    // A forgotten prefix or suffix counts as half a slip.
    const slips = Math.min(
      slipsBetween(wanted, candidate),
      slipsBetween(core(wanted), core(candidate)) + 0.5,
    );
    if (slips <= least && (slips < least || !best)) [best, least] = [candidate, slips];
  }
  return best;
}

/** The option that a strange name was most likely meant to be. */
export function nearestOption(name: string): string | undefined {
  const wants = [...catalogue.keys()].filter((option) => option.startsWith("PSA_WANT_"));
  return nearest(name, [...catalogue.keys(), ...wants.map(accelerator)]);
}

/** Says that a name is no option, and what it may have been meant to be. */
export function unknownOption(name: string): string {
  const guess = nearestOption(name);
  return `${name} is not an option.${guess ? ` Did you mean ${guess}?` : ""}`;
}
