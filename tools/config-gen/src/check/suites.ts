// Which suites a set of options can run. A suite's name says all that it needs.
import { type Condition, ciphersuiteIds, suiteWords } from "@tinsel/config/catalogue";
import { type Defined, holds } from "./conditions.ts";
import { nearest } from "./names.ts";

const names = new Map(Object.entries(ciphersuiteIds).map(([name, id]) => [id, name]));

/** An id as four hex digits. */
export const suiteHex = (id: number): string => id.toString(16).padStart(4, "0");

/** A suite's IANA name, or its id in hex if Tinsel does not know it. */
export const suiteName = (id: number): string => names.get(id) ?? `0x${suiteHex(id)}`;

/** The macro that names a suite in a header. */
export function suiteMacro(name: string): string {
  return `MBEDTLS_${name.includes("_WITH_") ? name : name.replace("TLS_", "TLS1_3_")}`;
}

/** The id of a suite, by its IANA name or Mbed TLS's. */
export function suiteId(name: string): number | undefined {
  const iana = name
    .replace(/-/g, "_")
    .replace(/^MBEDTLS_/, "")
    .replace(/^TLS1_3_/, "TLS_");
  return Object.hasOwn(ciphersuiteIds, iana) ? ciphersuiteIds[iana] : undefined;
}

/** Says that a name is no suite, and what it may have been meant to be. */
export function unknownSuite(name: string): string {
  const known = [...names.values()];
  const guess = nearest(name, name.startsWith("MBEDTLS_") ? known.map(suiteMacro) : known);
  return `${name} is not a cipher suite.${guess ? ` Did you mean ${guess}?` : ""}`;
}

/** What a suite needs. */
export function suiteNeeds(id: number): Condition {
  const name = names.get(id);
  if (!name) return "0";
  const [, exchange, protection] = /^TLS_(?:(\w+)_WITH_)?(\w+)$/.exec(name) ?? [];
  const protocol = exchange
    ? `MBEDTLS_SSL_PROTO_TLS1_2 && MBEDTLS_KEY_EXCHANGE_${exchange}_ENABLED`
    : "MBEDTLS_SSL_PROTO_TLS1_3";
  return [protocol, ...protection.split("_").flatMap((word) => suiteWords[word] ?? [])].join(
    " && ",
  );
}

/** Those of the suites that the options can run. By default all, in order of preference. */
export function usableSuites(defined: Defined, ids: Iterable<number> = names.keys()): number[] {
  return [...ids].filter((id) => holds(defined, suiteNeeds(id)));
}

/** Mbed TLS lists some suites with which it can finish no handshake. This is what they lack. */
export function handshakeNeeds(id: number): Condition {
  const name = suiteName(id);
  const modes = ["EPHEMERAL", "PSK_EPHEMERAL", "PSK"].map(
    (mode) => `MBEDTLS_SSL_TLS1_3_KEY_EXCHANGE_MODE_${mode}_ENABLED`,
  );
  const keys = name.includes("AES_256") ? "!MBEDTLS_AES_ONLY_128_BIT_KEY_LENGTH" : "1";
  return name.includes("_WITH_") ? keys : `${keys} && (${modes.join(" || ")})`;
}

/** Those of a file's suites that a build offers. */
export function workingSuites(defined: Defined, listed: readonly number[]): number[] {
  return listed.filter((id) => holds(defined, handshakeNeeds(id)));
}
