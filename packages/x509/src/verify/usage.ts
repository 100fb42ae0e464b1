import { PURPOSES } from "../registry.ts";
import type { ExtendedKeyUsage, KeyUsage, KnownExtensions } from "../types.ts";

const RESTRICTIONS: readonly KeyUsage[] = ["encipherOnly", "decipherOnly"];

/**
 * Does the key usage allow all of these? Without the extension it does. `encipherOnly` and
 * `decipherOnly` restrict a key: list one to say that you honour it.
 */
export function allowsKeyUsage({ keyUsage }: KnownExtensions, ...usages: KeyUsage[]): boolean {
  return (
    !keyUsage ||
    (usages.every((it) => RESTRICTIONS.includes(it) || keyUsage.includes(it)) &&
      keyUsage.every((it) => !RESTRICTIONS.includes(it) || usages.includes(it)))
  );
}

/** Does the extended key usage allow this purpose? Without the extension, or with `"any"`, it does. */
export function allowsPurpose(
  { extendedKeyUsage }: KnownExtensions,
  purpose: ExtendedKeyUsage,
): boolean {
  const name = PURPOSES[purpose] ?? purpose;
  return extendedKeyUsage?.some((it) => it === name || it === "any") ?? true;
}
